// One Plotly chart, redrawn in place in the page's own colours.

/** @type {any} */
const page = window;

class Chart {
  /** @type {{figure: string, enlarged: number, followsPlayer: boolean}} */
  data = { figure: "", enlarged: 1, followsPlayer: false };
  /** Plotly calls must not overlap. @type {Promise<unknown>} */
  queue = new Promise((resolve) =>
    page.Plotly ? resolve(null) : addEventListener("gme-plotly", resolve, { once: true }),
  );
  listening = new AbortController();
  #drawn = "";
  /** Where the player stands. @type {number | null} */
  #mark = null;
  /** The objective of the run that it plays, if that is not the chart's own. @type {number[] | null} */
  #curve = null;

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.root = parent.appendChild(Object.assign(document.createElement("div"), { className: "gme-chart" }));
    this.plot = this.root.appendChild(document.createElement("div"));
    this.root.ontransitionend = () => this.redraw();
    this.resizes = new ResizeObserver(() => this.redraw());
    this.resizes.observe(this.root);
    const follow = (/** @type {any} */ { detail }) => {
      this.#mark = this.data.followsPlayer ? detail : null;
      this.redraw();
    };
    const adopt = (/** @type {any} */ { detail }) => {
      this.#curve = detail;
    };
    addEventListener("gme-step", follow, { signal: this.listening.signal });
    addEventListener("gme-curve", adopt, { signal: this.listening.signal });
  }

  /** @param {Chart["data"]} data */
  update(data) {
    if (data.figure !== this.data.figure) this.#mark = null;
    this.data = data;
    this.redraw();
  }

  redraw() {
    this.queue = this.queue.then(() => this.#draw()).catch(console.error);
  }

  async #draw() {
    const { color, fontFamily } = getComputedStyle(this.root);
    const [{ figure, enlarged }, width] = [this.data, this.root.clientWidth];
    const wanted = [figure, enlarged, width, color, this.#mark, this.#curve].join();
    if (!width || wanted === this.#drawn) return;
    this.#drawn = wanted;
    const { data, layout } = JSON.parse(figure);
    for (const text of [...(layout.annotations ?? []), layout.xaxis?.title, layout.yaxis?.title]) {
      if (text?.font?.size) text.font.size *= enlarged;
    }
    if (this.#mark !== null) Object.assign(layout.shapes[0], { x0: this.#mark, x1: this.#mark });
    if (this.#mark !== null && this.#curve) {
      Object.assign(data[0], { x: [...this.#curve.keys()], y: this.#curve });
      layout.xaxis.title.text = "iteration of the demonstration";
    }
    // Cells are translucent, so their numbers take the page's ink.
    for (const trace of data) if (trace.type === "heatmap") trace.textfont = { color };
    const font = { color, family: fontFamily, size: 12 * enlarged };
    await page.Plotly.react(this.plot, data, { ...layout, width, font }, { displayModeBar: false, doubleClick: false });
  }

  destroy() {
    this.resizes.disconnect();
    this.listening.abort();
    this.root.remove();
    this.queue.then(() => page.Plotly.purge(this.plot));
  }
}

/** @param {{parentElement: HTMLElement & {gmeChart?: Chart}, data: Chart["data"]}} component */
export default function ({ parentElement, data }) {
  parentElement.gmeChart ??= new Chart(parentElement);
  parentElement.gmeChart.update(data);
  return () => {
    parentElement.gmeChart?.destroy();
    parentElement.gmeChart = undefined;
  };
}
