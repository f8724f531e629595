// One Plotly chart that is redrawn in place.

function plotlyLoaded() {
  return new Promise((resolve) => {
    if (window.Plotly) resolve();
    else window.addEventListener("gme-plotly", resolve, { once: true });
  });
}

class Chart {
  constructor(parent) {
    this.root = element("div", parent, { className: "gme-chart" });
    this.plot = element("div", this.root);
    this.queue = plotlyLoaded();
    this.newest = {};
    this.listening = new AbortController();
    this.resizes = new ResizeObserver(() => this.enqueue("resize", () => this.fit()));
    this.resizes.observe(this.root);
    this.listen(window, "resize", () => this.enqueue("resize", () => this.fit()));
    this.listen(window, "gme-frame", ({ detail: x }) => {
      if (!this.data.followsPlayer || this.plot.layout?.shapes[0].x0 === x) return;
      this.enqueue("follow", () => Plotly.relayout(this.plot, { "shapes[0].x0": x, "shapes[0].x1": x }));
    });
  }

  listen(target, name, listener, options = {}) {
    target.addEventListener(name, listener, { signal: this.listening.signal, ...options });
  }

  // Plotly calls must not overlap, and of several waiting calls of one kind only the newest matters.
  enqueue(kind, action) {
    this.newest[kind] = action;
    const wanted = () => this.newest[kind] === action && (kind === "draw" || this.plot.data);
    this.queue = this.queue.then(() => wanted() && action()).catch(console.error);
  }

  update(data, send) {
    const { color, fontFamily } = getComputedStyle(this.root);
    const content = ({ figure, animation, enlarged, buffers }) => [figure, animation, enlarged, JSON.stringify(buffers)];
    const isSame = this.data && content(data).every((part, i) => part === content(this.data)[i]) && color === this.font.color;
    Object.assign(this, { data, send, font: { color, family: fontFamily, size: 12 * data.enlarged } });
    if (!isSame) this.enqueue("draw", () => this.draw());
  }

  // A map with `reserve` fills the window's height but for that many pixels, and is never much taller than wide.
  size(figureHeight) {
    const width = this.root.clientWidth || undefined;
    const { reserve } = this.data;
    return { width, height: reserve ? Math.max(300, Math.min(innerHeight - reserve * this.data.enlarged ** 0.5, width)) : figureHeight };
  }

  async draw(config = {}) {
    const figure = JSON.parse(this.data.figure);
    const isFirst = !this.plot.data;
    const layout = { ...figure.layout, ...this.size(figure.layout.height), font: this.font };
    const texts = [...(layout.annotations ?? []), layout.xaxis?.title, layout.yaxis?.title].filter(Boolean);
    for (const text of texts) {
      if (text.font?.size) text.font.size *= this.data.enlarged;
      for (const shift of ["xshift", "yshift"]) text[shift] &&= text[shift] * this.data.enlarged;
    }
    this.adapt(figure, layout);
    await Plotly.react(this.plot, figure.data, layout, { displayModeBar: false, doubleClick: false, ...config });
    this.root.classList.toggle("gme-clickable", Boolean(this.data.clickable));
    this.root.dataset.draws = Number(this.root.dataset.draws ?? 0) + 1;
    if (isFirst) this.connect();
  }

  adapt() {}

  connect() {
    this.plot.on("plotly_click", ({ points }) => this.data.clickable && this.send("event", points[0].x));
  }

  fit() {
    const { width, height } = this.size(this.plot.layout.height);
    if (width && (width !== this.plot.layout.width || height !== this.plot.layout.height)) {
      return Plotly.relayout(this.plot, { width, height });
    }
  }

  destroy() {
    this.resizes.disconnect();
    this.listening.abort();
    this.newest = {};
    // A browser allows few WebGL contexts and is slow to collect dropped ones.
    const contexts = [...this.plot.querySelectorAll("canvas")].map((canvas) => canvas.__data__?.regl?._gl);
    contexts.push(this.plot._fullLayout?.scene?._scene?.glplot?.gl);
    window.Plotly?.purge(this.plot);
    contexts.forEach((context) => context?.getExtension("WEBGL_lose_context")?.loseContext());
    this.root.remove();
  }
}
