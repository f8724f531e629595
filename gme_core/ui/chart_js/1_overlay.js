// A 2D canvas over a map. Whatever must follow the mouse or move smoothly is drawn here, since a
// Plotly redraw takes a tenth of a second or more.

const MOST_DRAWN = 30000;
const MOST_RINGED = 60;

function element(tag, parent, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function unpack(base64, Type = Uint8Array) {
  return new Type(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)).buffer);
}

// The nodes of a drawn map, in arrays indexed by their position in the data.
function readScene(plot) {
  const traces = plot._fullData.filter((trace) => trace.customdata && trace.visible === true);
  const count = 1 + traces.reduce((most, trace) => trace.customdata.reduce((a, b) => Math.max(a, b), most), -1);
  const blank = () => new Float32Array(count).fill(NaN);
  const scene = { x: blank(), y: blank(), size: blank(), colour: new Array(count), nodes: [] };
  for (const { customdata, x, y, marker } of traces) {
    const { color, colorscale, cmin, cmax, size } = marker;
    const shade = (value) => colorscale[Math.round(((value - cmin) / (cmax - cmin || 1)) * (colorscale.length - 1))][1];
    customdata.forEach((node, i) => {
      const own = typeof color === "string" ? color : color[i];
      [scene.x[node], scene.y[node], scene.size[node]] = [x[i], y[i], size[i] ?? size];
      scene.colour[node] = typeof own === "string" ? own : shade(own);
      scene.nodes.push(node);
    });
  }
  scene.edges = plot._fullData.find((trace) => trace.mode === "lines");
  return scene;
}

class Overlay {
  constructor(plot) {
    this.plot = plot;
    this.canvas = Object.assign(document.createElement("canvas"), { className: "gme-overlay" });
  }

  // Clears the canvas. While `cover` is "all" Plotly's own drawing is hidden, and while "veil" it is faint.
  begin(cover) {
    const { canvas, plot } = this;
    const { width, height, xaxis, yaxis } = plot._fullLayout;
    if (!canvas.isConnected) plot.querySelector(".gl-container").after(canvas);
    plot.dataset.cover = cover;
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    const pen = (this.pen = canvas.getContext("2d"));
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.rect(xaxis._offset, yaxis._offset, xaxis._length, yaxis._length);
    pen.clip();
    this.ink = getComputedStyle(plot).color;
  }

  // From the map's coordinates to pixels, at the present zoom.
  projection() {
    const [across, up] = [this.plot._fullLayout.xaxis, this.plot._fullLayout.yaxis].map((axis) => {
      const [origin, unit] = [axis._offset + axis._b, axis._m];
      return (value) => origin + unit * value;
    });
    return (x, y) => [across(x), up(y)];
  }

  dots(nodes, place, size, colour) {
    const { pen } = this;
    const stride = Math.ceil(nodes.length / MOST_DRAWN);
    const isCrowd = nodes.length > 3000;
    for (let i = 0; i < nodes.length; i += stride) {
      const [x, y] = place(nodes[i]);
      const [width, fill] = [size(nodes[i]), colour(nodes[i])];
      if (fill !== this.fill || i === 0) pen.fillStyle = this.fill = fill;
      if (isCrowd) {
        pen.fillRect(x - width / 2, y - width / 2, width, width);
      } else {
        pen.beginPath();
        pen.arc(x, y, width / 2, 0, 2 * Math.PI);
        pen.fill();
      }
    }
  }

  // `strokes` are lists of pixel positions.
  lines(strokes, colour, width, dash = []) {
    const { pen } = this;
    Object.assign(pen, { strokeStyle: colour, lineWidth: width });
    pen.setLineDash(dash);
    for (const stroke of strokes) {
      pen.beginPath();
      stroke.forEach(([x, y]) => pen.lineTo(x, y));
      pen.stroke();
    }
    pen.setLineDash([]);
  }

  edges(trace) {
    const project = this.projection();
    const ends = (start) => [start, start + 1].map((i) => project(trace.x[i], trace.y[i]));
    const strokes = Array.from({ length: trace.x.length / 3 }, (_, edge) => ends(3 * edge));
    this.lines(strokes, trace.line.color, 1);
  }

  ring([x, y], size) {
    const { pen } = this;
    Object.assign(pen, { strokeStyle: this.ink, lineWidth: 1.5 });
    pen.beginPath();
    pen.arc(x, y, size / 2 + 3, 0, 2 * Math.PI);
    pen.stroke();
  }
}
