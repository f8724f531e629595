// The settings that sliders move. Maps for nearby values are held here, so a move mostly needs no one else.

/** @typedef {import("./scene.js").Values} Values @typedef {import("./scene.js").Frame} Frame */

const MAX_HELD = 40;
const MAX_HELD_NODES = 1_500_000;
const PAUSE_MS = 220;

export class Steering {
  /** Stands for all the settings that no slider moves. */
  context = "";
  /** @type {Values} */
  values = {};
  /** Least recently used first. @type {Map<string, Frame>} */
  held = new Map();
  /** What the host has not been told. @type {Values | null} */
  #unsent = null;
  /** The moves of one gesture are one step for Undo. */
  #gesture = 0;
  isDragging = false;
  #awaitsPicture = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /**
   * @param {(frame: Frame) => void} show
   * @param {(change: Values, gesture: number) => void} tell
   */
  constructor(show, tell) {
    this.show = show;
    this.tell = tell;
  }

  /** @param {Frame | null} frame */
  isWanted(frame) {
    const sliderState = frame?.sliderState;
    return sliderState?.context === this.context && this.has(sliderState.values);
  }

  /** @param {Values} values */
  has(values) {
    return Object.entries(values).every(([name, value]) => this.values[name] === value);
  }

  /** The host's settings, as after a link or Undo. The hand has the last word. @param {string} context @param {Values} values */
  follow(context, values) {
    if (this.#unsent) return;
    Object.assign(this, { context, values });
    this.#showHeld();
  }

  /** @param {Values} change */
  move(change, isDragging = false) {
    if (!this.isDragging) this.#gesture = Math.random();
    this.isDragging = isDragging;
    if (!this.has(change)) {
      this.values = { ...this.values, ...change };
      this.#unsent = { ...this.#unsent, ...change };
    }
    clearTimeout(this.#timer);
    // A drag that asked for every value that it passes would get none of them.
    if (!this.#showHeld() && !(isDragging && this.#awaitsPicture)) this.#send();
    else if (!isDragging) this.#timer = setTimeout(() => this.#send(), PAUSE_MS);
  }

  /** `isAsked` is false for a frame that was computed ahead. @param {Frame} frame @param {Frame | null} shown @param {boolean} isAsked */
  receive(frame, shown, isAsked) {
    const isNews =
      frame.draft === null ||
      !(this.held.has(frame.key) || (shown?.key === frame.key && (shown.draft ?? 0) > frame.draft));
    if (frame.draft === null) this.#hold(frame);
    // The thumb may have moved on, but this is still nearer to it than the map on show.
    const isOnTheWay = isAsked && frame.sliderState?.context === this.context && !this.isWanted(shown);
    if (isNews && (this.isWanted(frame) || isOnTheWay || (isAsked && !shown))) this.show(frame);
    if (isAsked) this.answered();
  }

  /** The host has shown something for the last request, or has given up on it. */
  answered() {
    this.#awaitsPicture = false;
    if (this.isDragging && !this.#showHeld()) this.#send();
  }

  #send() {
    const change = this.#unsent;
    if (!change) return;
    this.#unsent = null;
    this.#awaitsPicture = true;
    this.tell(change, this.#gesture);
  }

  #showHeld() {
    const frame = [...this.held.values()].find((each) => this.isWanted(each));
    if (frame) {
      this.#hold(frame);
      this.show(frame);
    }
    return Boolean(frame);
  }

  /** @param {Frame} frame */
  #hold(frame) {
    this.held.delete(frame.key);
    this.held.set(frame.key, frame);
    const most = Math.max(
      Math.min(MAX_HELD, Math.floor((MAX_HELD_NODES * frame.dimensions) / frame.coordinates.length)),
      2,
    );
    for (const key of [...this.held.keys()].slice(0, -most)) this.held.delete(key);
  }
}
