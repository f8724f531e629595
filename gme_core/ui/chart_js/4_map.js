// A chart of nodes. Selection and hover show in every map on the page, and nodes glide to new places.

const GLIDE_MS = 550;
const AXES = ["xaxis", "yaxis"];

function isInside([x, y], polygon) {
  let inside = false;
  polygon.forEach(([ax, ay], i) => {
    const [bx, by] = polygon.at(i - 1);
    if (ay > y !== by > y && x < ax + ((bx - ax) * (y - ay)) / (by - ay)) inside = !inside;
  });
  return inside;
}

class MapChart extends Chart {
  constructor(parent) {
    super(parent);
    this.underlay = new Layer(this.plot, "before");
    this.overlay = new Layer(this.plot, "after");
    this.player = new Player(this);
    this.tools = element("div", this.root, { className: "gme-tools" });
    const tool = (textContent, title, onclick) => element("button", this.tools, { type: "button", textContent, title, onclick });
    this.lassoButton = tool("Lasso", "Draw around nodes to select them. Shift and drag does the same.", () =>
      this.useLasso(!this.hasLasso),
    );
    tool("+", "Zoom in", () => this.zoom(1 / 1.6));
    tool("−", "Zoom out", () => this.zoom(1.6));
    tool("Fit", "Show everything", () => this.zoom(null));
    this.sampleNote = element("span", this.tools);
    this.useLasso(false);
    const ariaLabel = "Map. Arrows move it, plus and minus zoom, Enter selects the middle node, Shift and Enter all in view.";
    Object.assign(this.plot, { tabIndex: 0, role: "application", ariaLabel });
    this.listen(this.plot, "keydown", (event) => this.press(event));
    for (const name of ["focus", "blur"]) this.listen(this.plot, name, () => this.repaint());
    this.listen(this.plot, "mousedown", (event) => this.startLasso(event), { capture: true });
    this.listen(this.plot, "touchstart", (event) => this.startLasso(event), { capture: true });
    this.listen(window, "gme-mark", ({ detail }) => {
      Object.assign(this, detail);
      this.repaint();
    });
  }

  update(data, send) {
    this.selected = data.selected;
    this.linked = data.linked;
    super.update(data, send);
    this.enqueue("marks", () => this.repaint());
  }

  async draw() {
    const turn = this.newest.draw;
    this.contents = await buffersFor(this.data.buffers, () => this.newest.draw !== turn);
    if (!this.contents) return;
    const before = this.subject === this.data.subject && this.scene && this.pixels();
    this.player.stop();
    await super.draw({ scrollZoom: true });
    this.subject = this.data.subject;
    this.isFlat = Boolean(this.plot._fullLayout.xaxis);
    this.tools.hidden = !this.isFlat;
    this.player.load(JSON.parse(this.data.animation));
    this.rescan();
    if (before && !this.isSampled && this.scene && !matchMedia("(prefers-reduced-motion: reduce)").matches) this.glideFrom(before);
    this.paint(); // in the same frame as the nodes
  }

  adapt(figure, layout) {
    this.isZoomed &&= this.subject === this.data.subject;
    if (layout.scene) layout.scene.uirevision = this.data.subject;
    for (const name of this.isZoomed ? AXES : []) layout[name].range = [...this.plot._fullLayout[name].range];
    // The server draws for a roomy map. A small one gets smaller markers, and gives its legend less room.
    const scale = this.data.enlarged * Math.min(1, Math.min(layout.width ?? Infinity, layout.height) / figure.layout.height);
    for (const { marker } of figure.data) if (typeof marker?.size === "number") marker.size = Math.max(2, marker.size * scale);
    this.nodes = this.contents.trace && new Nodes(figure.data, this.contents, this.data.enlarged);
    this.isSampled = this.nodes?.all.length > MOST_MARKERS;
    this.edges = [];
    this.sampleNote.textContent = "";
    if (this.nodes) figure.data = this.sampled(this.isZoomed && AXES.map((name) => layout[name].range));
    if (layout.width > 600) return;
    if (layout.annotations?.some((caption) => caption.bordercolor)) layout.showlegend = false;
    layout.legend = { ...layout.legend, orientation: "h", y: 0, yanchor: "top", title: { text: "" } };
  }

  // The traces to draw within `ranges`. Flat edges are kept for the layer beneath.
  sampled(ranges) {
    const { drawn, count } = this.nodes.within(ranges || null);
    const [some, all] = [drawn.length, count].map((number) => number.toLocaleString("en"));
    const note = drawn.length < count ? `${some} of ${all} drawn; the shading shows all. Zoom in for more.` : `All ${all} in view are drawn.`;
    this.sampleNote.textContent = this.isSampled ? note : "";
    const isEdges = (trace) => trace.type === "scattergl" && trace.mode === "lines";
    const traces = this.nodes.tracesOf(drawn);
    this.edges = traces.filter(isEdges).map(({ x, y, line }) => ({ x, y, colour: line.color }));
    return traces.filter((trace) => !isEdges(trace));
  }

  resample() {
    const ranges = this.isZoomed && AXES.map((name) => [...this.plot._fullLayout[name].range]);
    const hidden = this.plot.data.map((trace) => trace.visible);
    const traces = this.sampled(ranges).map((trace, number) => ({ ...trace, visible: hidden[number] }));
    return Plotly.react(this.plot, traces, this.plot.layout);
  }

  connect() {
    const node = ({ points }) => points[0].customdata;
    this.plot.on("plotly_hover", (event) => this.mark({ hovered: node(event) }));
    this.plot.on("plotly_unhover", () => this.mark({ hovered: null }));
    this.plot.on("plotly_click", (event) => {
      // In 3D a click repeats for as long as the button is down.
      if (!this.hasLasso && node(event) !== undefined && (this.isFlat || this.selected[0] !== node(event))) this.select([node(event)]);
    });
    this.plot.on("plotly_relayouting", () => {
      this.isZoomed = this.isFlat;
      this.hasMoved = true;
      this.repaint();
    });
    this.plot.on("plotly_relayout", () => {
      if (this.isSampled && this.isFlat) this.enqueue("sample", () => this.resample());
      this.rescan(false);
    });
    this.plot.on("plotly_restyle", () => this.rescan());
  }

  rescan(hasNewNodes = true) {
    if (hasNewNodes) {
      const drawn = this.plot._fullData.filter((trace) => trace.customdata && trace.visible === true);
      this.scene = this.isFlat && readScene(this.isSampled ? this.nodes.whole(drawn) : drawn);
    }
    this.hasMoved = true;
    this.hideOverlappingText();
    this.repaint();
  }

  // The server spaces captions for a map of the usual size; this one may be smaller.
  hideOverlappingText() {
    const shown = [];
    for (const caption of this.plot.querySelectorAll(".annotation")) {
      const box = caption.getBoundingClientRect();
      const hits = (other) =>
        box.left + 2 < other.right && other.left + 2 < box.right && box.top + 3 < other.bottom && other.top + 3 < box.bottom;
      caption.style.visibility = shown.some(hits) ? "hidden" : "";
      if (!caption.style.visibility) shown.push(box);
    }
  }

  press(event) {
    const shift = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    const factor = { "+": 1 / 1.6, "=": 1 / 1.6, "-": 1.6, 0: null }[event.key];
    if (!this.scene || event.ctrlKey || event.metaKey) return;
    if (shift) this.zoom(1, shift);
    else if (factor !== undefined) this.zoom(factor);
    else if (event.key === "Escape") this.select([]);
    else if (event.key === "Enter") this.selectInView(event.shiftKey);
    else return;
    event.preventDefault();
  }

  selectInView(wantsAll) {
    const [[left, right], [bottom, top]] = AXES.map((name) => this.plot._fullLayout[name].range);
    const { nodes, x, y } = this.scene;
    const inView = nodes.filter((node) => x[node] >= left && x[node] <= right && y[node] >= bottom && y[node] <= top);
    const distance = (node) => Math.hypot(x[node] - (left + right) / 2, y[node] - (bottom + top) / 2);
    this.select(wantsAll || !inView.length ? inView : [inView.reduce((a, b) => (distance(b) < distance(a) ? b : a))]);
  }

  zoom(factor, shift = [0, 0]) {
    const change = {};
    for (const [axis, name] of AXES.entries()) {
      const [low, high] = this.plot._fullLayout[name].range;
      const [middle, half] = [(low + high) / 2 + (shift[axis] * (high - low)) / 12, ((high - low) / 2) * factor];
      const whole = JSON.parse(this.data.figure).layout[name].range;
      if (factor || whole) change[`${name}.range`] = factor ? [middle - half, middle + half] : whole;
      else change[`${name}.autorange`] = true;
    }
    this.isZoomed = Boolean(factor);
    this.enqueue("zoom", () => Plotly.relayout(this.plot, change));
  }

  mark(detail) {
    window.dispatchEvent(new CustomEvent("gme-mark", { detail }));
  }

  select(nodes) {
    this.mark({ selected: nodes, linked: [] });
    this.send("event", nodes);
  }

  useLasso(isOn) {
    this.hasLasso = this.lassoButton.ariaPressed = isOn;
    this.root.classList.toggle("gme-lassoing", isOn);
  }

  startLasso(event) {
    if (!this.scene || !(this.hasLasso || event.shiftKey) || !event.target.closest(".draglayer")) return;
    event.stopPropagation();
    event.preventDefault();
    const corner = this.plot.getBoundingClientRect();
    const spot = ({ clientX, clientY }) => [clientX - corner.left, clientY - corner.top];
    const [drawing, hovered] = [new AbortController(), this.hovered];
    this.path = [];
    const extend = (move) => {
      this.path.push(spot(move));
      this.repaint();
    };
    const finish = () => {
      drawing.abort();
      const [path, place] = [this.path, this.pixels()];
      this.path = null;
      if (path.length > 3) return this.select(this.scene.nodes.filter((node) => isInside(place(node), path)));
      // A mere click adds a node to the selection, or takes it out.
      if (!Number.isInteger(hovered)) return this.repaint();
      const others = this.selected.filter((node) => node !== hovered);
      this.select(others.length < this.selected.length ? others : [...others, hovered]);
    };
    window.addEventListener("pointermove", extend, { signal: drawing.signal });
    window.addEventListener("pointerup", finish, { signal: drawing.signal });
  }

  // A function from a node to its pixel position, as things stand now.
  pixels() {
    const [project, { x, y }] = [this.overlay.projection(), this.scene];
    return (node) => project(x[node], y[node]);
  }

  glideFrom(before) {
    const after = this.pixels();
    const stays = (node) => !(Math.hypot(...after(node).map((value, axis) => value - before(node)[axis])) > 25);
    if (this.scene.nodes.slice(0, 300).every(stays)) return;
    this.glide = { before, started: null };
  }

  repaint() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.paint();
    });
  }

  paint() {
    if (!this.scene || !this.plot._fullLayout) return;
    if (this.hasMoved) {
      this.hasMoved = false;
      this.underlay.clear();
      if (this.isSampled) this.underlay.density(this.scene);
      for (const lines of this.edges) this.underlay.edges(lines);
    }
    this.overlay.clear();
    // The style sheet dims or hides what lies beneath the overlay by this.
    this.plot.dataset.cover = this.glide ? "all" : this.player.isShowing ? "nodes" : this.selected.length ? "veil" : "none";
    if (this.glide) this.paintGlide();
    else if (this.player.isShowing) this.paintFrame();
    else this.paintMarks();
  }

  paintGlide() {
    const { scene, overlay, glide } = this;
    // The clock starts with the second frame, since the first waits for Plotly's own drawing.
    glide.started = glide.started === null ? 0 : glide.started || performance.now();
    const time = glide.started && (performance.now() - glide.started) / GLIDE_MS;
    this.repaint();
    if (time >= 1) this.glide = null;
    const [share, after] = [time < 1 ? time * time * (3 - 2 * time) : 1, this.pixels()];
    const place = (node) => after(node).map((end, axis) => share * end + (1 - share) * (glide.before(node)[axis] || end));
    overlay.dots(scene.nodes, place, (node) => scene.size[node], (node) => scene.colour[node]);
  }

  paintFrame() {
    const { scene, overlay, player } = this;
    const project = overlay.projection();
    const place = player.moves ? (node) => project(...player.placeOf(node)) : this.pixels();
    overlay.dots(scene.nodes, place, (node) => scene.size[node], (node) => player.colourOf(node));
  }

  paintMarks() {
    const { scene, overlay } = this;
    const [selected, linked] = [this.selected, this.linked].map((nodes) => nodes.filter((node) => scene.colour[node]));
    const [place, colour] = [this.pixels(), (node) => scene.colour[node]];
    const size = (node) => Math.max(scene.size[node] + 1, selected.length <= MOST_RINGED ? 7 : 0);
    if (selected.length) {
      overlay.lines(linked.map((node) => [place(selected[0]), place(node)]), "rgba(128,136,148,0.7)", 1);
      // Too many to ring get an outline instead, so that fading is not the only cue.
      if (selected.length > MOST_RINGED) overlay.dots(selected, place, (node) => size(node) + 2, () => overlay.ink);
      overlay.dots([...linked, ...selected], place, size, colour);
    }
    if (selected.length <= MOST_RINGED) selected.forEach((node) => overlay.ring(place(node), size(node)));
    if (scene.colour[this.hovered]) {
      overlay.dots([this.hovered], place, () => 9, colour);
      overlay.ring(place(this.hovered), 11);
    }
    if (this.plot.matches(":focus-visible")) {
      const { xaxis, yaxis } = this.plot._fullLayout;
      const [x, y] = [xaxis, yaxis].map((axis) => axis._offset + axis._length / 2);
      overlay.lines([[[x - 9, y], [x + 9, y]], [[x, y - 9], [x, y + 9]]], overlay.ink, 1.5);
    }
    if (this.path) overlay.lines([[...this.path, ...this.path.slice(0, 1)]], overlay.ink, 1, [4, 3]);
  }

  destroy() {
    this.player.stop();
    this.scene = null;
    super.destroy();
  }
}

export default function ({ parentElement, data, setTriggerValue }) {
  parentElement.gmeChart ??= new (data.selected ? MapChart : Chart)(parentElement);
  parentElement.gmeChart.update(data, setTriggerValue);
  return () => {
    parentElement.gmeChart?.destroy();
    delete parentElement.gmeChart;
  };
}
