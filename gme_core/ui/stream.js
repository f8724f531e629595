// The browser's end of stream.py: one request at a time, for whatever the sliders stand at.

/** @typedef {import("../viewer/frontend/map_state.js").MapState} MapState */

const RETRY_MS = 1500;

export class Stream {
  visitor = "";
  /** Whether the host answers the route with something else. The page's runs then bring every frame. */
  isLacking = false;
  /** Those that the page offers, and could compute. @type {MapState[]} */
  mapStates = [];
  #route = "";
  #asked = "";
  #slider = "";
  #closer = new AbortController();

  /** @param {import("../viewer/frontend/viewer.js").Viewer} viewer @param {() => void} onLacking */
  constructor(viewer, onLacking) {
    this.viewer = viewer;
    this.onLacking = onLacking;
    // A run brings its own frames. Once they are here, the route adds what takes longer and what may come next.
    viewer.watch(() => this.mapStates.some((each) => viewer.isWorking(each)) || this.#ask(), true);
  }

  /** @param {string} visitor @param {string} route @param {string[]} names */
  connect(visitor, route, names) {
    if (visitor !== this.visitor && this.isLacking) this.onLacking();
    const earlier = this.#question;
    [this.visitor, this.#route, this.mapStates] = [visitor, route, names.map((name) => this.viewer.mapState(name))];
    if (this.#asked === earlier && this.#question !== earlier) this.#close();
  }

  /** @param {MapState} mapState @param {string} slider */
  moved(mapState, slider) {
    this.mapStates = [mapState, ...this.mapStates.filter((each) => each !== mapState)];
    this.#slider = slider;
    this.#ask();
  }

  get #question() {
    const states = this.mapStates.map(({ name, steering }) =>
      JSON.stringify([name, steering.context, steering.values]),
    );
    return [this.visitor, this.viewer.look.colour, ...states.sort()].join();
  }

  #close() {
    this.#closer.abort();
    this.#asked = "";
  }

  async #ask() {
    const { viewer, mapStates } = this;
    if (this.isLacking || !mapStates.length || this.#question === this.#asked) return;
    this.#close();
    [this.#asked, this.#closer] = [this.#question, new AbortController()];
    const { signal } = this.#closer;
    const ask = JSON.stringify({
      maps: mapStates.map(({ steering }) => [steering.context, steering.values]),
      held: [...mapStates.flatMap(({ steering }) => [...steering.held.keys()]), ...viewer.attachments.keys()],
      colour: mapStates.some((each) => !each.coloring) ? viewer.look.colour : null,
      moved: this.#slider,
    });
    const isWhole = await this.#read(`${this.#route}?ask=${encodeURIComponent(ask)}`, signal).catch(() => false);
    if (signal.aborted) return;
    for (const { steering } of mapStates) steering.answered();
    if (isWhole) return;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    if (!signal.aborted) this.#close();
    viewer.changed();
  }

  /** Whether nothing more is to come. @param {string} address @param {AbortSignal} signal */
  async #read(address, signal) {
    const answer = await fetch(address, { signal, headers: { "X-GME-Visitor": this.visitor } });
    if (answer.status === 410 || answer.status === 401) return true; // the session is gone, and another will begin
    if (!answer.body || answer.headers.get("Content-Type") !== "application/x-gme") {
      this.isLacking = answer.status < 500;
      if (this.isLacking) this.onLacking();
      return this.isLacking;
    }
    const take = taker(answer.body.getReader());
    for (let isAhead = false; ; ) {
      const message = await take(new DataView((await take(4)).buffer).getUint32(0, true));
      if (!message.length) return true;
      if (message.length > 1) this.viewer.receive(message, isAhead);
      else isAhead = true;
    }
  }
}

/** A function that gives the next so many bytes, and fails if they never come. @param {ReadableStreamDefaultReader<Uint8Array>} reader */
function taker(reader) {
  /** @type {Uint8Array} */
  let rest = new Uint8Array();
  return async (/** @type {number} */ length) => {
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length; ) {
      const chunk = rest.length ? rest : (await reader.read()).value;
      if (!chunk) throw new Error("The stream was cut short.");
      bytes.set(chunk.subarray(0, length - filled), filled);
      rest = chunk.subarray(length - filled);
      filled += chunk.length - rest.length;
    }
    return bytes;
  };
}
