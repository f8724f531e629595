// One Plotly chart that is redrawn in place, with an optional player for the softmax sweeps.

const SHADES = 5;
const UNDECIDED = [190, 195, 202];

function plotlyLoaded() {
  return new Promise((resolve) => {
    if (window.Plotly) resolve();
    else window.addEventListener("gme-plotly", resolve, { once: true });
  });
}

function element(tag, parent, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function unpack(base64) {
  return Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
}

// A colour from pale (the node is undecided) to full (it belongs to one cluster).
function shadesOf(hex) {
  const full = [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));
  return Array.from({ length: SHADES }, (_, step) => {
    const weight = 0.45 + (0.55 * step) / (SHADES - 1);
    return `rgb(${full.map((value, i) => Math.round(weight * value + (1 - weight) * UNDECIDED[i]))})`;
  });
}

class Player {
  constructor(root, chart) {
    this.chart = chart;
    this.bar = element("div", root, { className: "gme-player" });
    this.button = element("button", this.bar, { type: "button" });
    this.slider = element("input", this.bar, { type: "range", min: 0, ariaLabel: "Softmax sweep" });
    this.caption = element("span", this.bar);
    this.button.onclick = () => (this.playing ? this.stop() : this.play());
    this.slider.oninput = () => {
      this.stop();
      this.show(Number(this.slider.value));
    };
  }

  load(sweeps) {
    this.stop();
    this.sweeps = sweeps;
    this.bar.hidden = !sweeps;
    if (!sweeps) return;
    this.shades = sweeps.colours.map(shadesOf);
    this.last = this.slider.max = sweeps.frames.length - 1;
    const { data, _fullData: decoded } = this.chart.plot;
    this.traces = data.flatMap((trace, index) =>
      trace.customdata ? [{ index, nodes: decoded[index].customdata, ...trace.marker }] : [],
    );
    this.describe(this.last);
  }

  describe(position) {
    const { frames } = this.sweeps;
    const { sweep, objective } = frames[position];
    this.slider.value = position;
    this.caption.textContent = sweep ? `Sweep ${sweep} of ${frames[this.last].sweep}` : "Start";
    window.dispatchEvent(new CustomEvent("gme-sweep", { detail: { sweep, objective } }));
  }

  show(position) {
    this.describe(position);
    return this.chart.enqueue("sweep", () => {
      const frame = this.sweeps?.frames[Number(this.slider.value)];
      if (!frame) return;
      const settled = frame === this.sweeps.frames[this.last];
      const [colours, shares] = [unpack(frame.colours), unpack(frame.shares)];
      const shade = (node) => this.shades[colours[node]][Math.floor((shares[node] * SHADES) / 256)];
      const style = {
        "marker.color": this.traces.map((trace) => (settled ? trace.color : Array.from(trace.nodes, shade))),
        // Shapes and badges belong to the final clusters, and would give the ending away.
        "marker.symbol": this.traces.map((trace) => (settled ? trace.symbol : "circle")),
      };
      this.chart.plot.classList.toggle("gme-unsettled", !settled);
      return Plotly.restyle(this.chart.plot, style, this.traces.map((trace) => trace.index));
    });
  }

  async play() {
    const run = (this.playing = {});
    this.button.textContent = "Pause";
    const pause = Math.min(700, 6000 / this.last);
    const from = Number(this.slider.value) % this.last;
    for (let position = from; position <= this.last && this.playing === run; position++) {
      await Promise.all([this.show(position), new Promise((resolve) => setTimeout(resolve, pause))]);
    }
    if (this.playing === run) this.stop();
  }

  stop() {
    this.playing = null;
    this.button.textContent = "Play the sweeps";
  }
}

class Chart {
  constructor(parent) {
    this.root = element("div", parent, { className: "gme-chart" });
    this.plot = element("div", this.root);
    this.player = new Player(this.root, this);
    this.player.load(null);
    this.queue = plotlyLoaded();
    this.newest = {};
    this.resizes = new ResizeObserver(() => this.enqueue("resize", () => this.fit()));
    this.resizes.observe(this.root);
    this.follow = ({ detail }) => {
      if (!this.data.followsSweeps) return;
      this.enqueue("follow", () => Plotly.restyle(this.plot, { x: [[detail.sweep]], y: [[detail.objective]] }, 1));
    };
    window.addEventListener("gme-sweep", this.follow);
  }

  // Plotly calls must not overlap, and of several waiting calls of one kind only the newest matters.
  enqueue(kind, action) {
    this.newest[kind] = action;
    const wanted = () => this.newest[kind] === action && (kind === "draw" || this.plot.data);
    this.queue = this.queue.then(() => wanted() && action()).catch(console.error);
    return this.queue;
  }

  update(data, setTriggerValue) {
    this.setTriggerValue = setTriggerValue;
    const { color, fontFamily } = getComputedStyle(this.root);
    const content = JSON.stringify([data, color]);
    if (content === this.content) return;
    [this.content, this.data] = [content, data];
    this.player.stop();
    this.enqueue("draw", () => this.draw(data, { color, family: fontFamily, size: 12 }));
  }

  async draw(data, font) {
    const figure = JSON.parse(data.figure);
    const isFirst = !this.plot.data;
    const layout = { ...figure.layout, font, width: this.root.clientWidth || undefined };
    layout.modebar = { bgcolor: "rgba(0,0,0,0)", color: "#8a919c", activecolor: font.color };
    await Plotly.react(this.plot, figure.data, layout, {
      displayModeBar: data.zoomable && "hover",
      modeBarButtons: [["zoomIn2d", "zoomOut2d", "autoScale2d", "toImage"]],
      toImageButtonOptions: { filename: "map", scale: 2 },
      displaylogo: false,
      scrollZoom: data.zoomable,
      doubleClick: data.zoomable && "autosize",
    });
    this.plot.classList.remove("gme-unsettled");
    this.root.classList.toggle("gme-clickable", data.clickable);
    this.root.dataset.draws = Number(this.root.dataset.draws ?? 0) + 1;
    this.player.load(data.sweeps);
    if (isFirst) {
      this.plot.on("plotly_click", ({ points }) => this.data.clickable && this.setTriggerValue("click", points[0].x));
    }
  }

  fit() {
    const width = this.root.clientWidth;
    if (width && width !== this.plot.layout.width) return Plotly.relayout(this.plot, { width });
  }

  destroy() {
    this.player.stop();
    this.resizes.disconnect();
    window.removeEventListener("gme-sweep", this.follow);
    this.newest = {};
    // A browser allows few WebGL contexts and is slow to collect dropped ones.
    const contexts = [...this.plot.querySelectorAll("canvas")].map((canvas) => canvas.__data__?.regl?._gl);
    window.Plotly?.purge(this.plot);
    contexts.forEach((context) => context?.getExtension("WEBGL_lose_context")?.loseContext());
    this.root.remove();
  }
}

export default function ({ parentElement, data, setTriggerValue }) {
  parentElement.gmeChart ??= new Chart(parentElement);
  parentElement.gmeChart.update(data, setTriggerValue);
  return () => {
    parentElement.gmeChart?.destroy();
    delete parentElement.gmeChart;
  };
}
