// A slider's track and thumb. Unlike the host's own, it reports every value that a drag passes.

import { element } from "./dom.js";
import { clamp } from "./geometry.js";

/** @type {Record<string, number>} */
const STEPS = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -5,
  PageUp: 5,
  Home: -Infinity,
  End: Infinity,
};

export class Track {
  position = 0;
  last = 0;

  /** @param {Element} parent @param {(position: number, isDragging: boolean) => void} onMove  A drag passes positions between the stops too. */
  constructor(parent, onMove) {
    this.root = element("div", "gme-track", parent);
    this.rail = element("div", "gme-rail", this.root);
    this.thumb = element("div", "gme-thumb", this.rail, { tabIndex: 0, role: "slider" });
    const positionOf = (/** @type {PointerEvent} */ { clientX }) => {
      const { left, width } = this.rail.getBoundingClientRect();
      return this.last * clamp((clientX - left) / width, 0, 1);
    };
    let isHeld = false;
    this.root.onpointerdown = (event) => {
      if (event.button !== 0 || !this.last) return;
      event.preventDefault();
      isHeld = true;
      this.root.setPointerCapture(event.pointerId);
      this.thumb.focus({ preventScroll: true });
      onMove(positionOf(event), true);
    };
    this.root.onpointermove = (event) => isHeld && onMove(positionOf(event), true);
    this.root.onlostpointercapture = () => {
      isHeld = false;
      onMove(Math.round(this.position), false);
    };
    this.thumb.onkeydown = (event) => {
      if (!(event.key in STEPS) || !this.last) return;
      event.preventDefault();
      onMove(clamp(Math.round(this.position) + STEPS[event.key], 0, this.last), false);
    };
  }

  /** `texts` name the stops. @param {string} label @param {string[]} texts @param {number} position */
  show(label, texts, position) {
    [this.position, this.last] = [position, texts.length - 1];
    const number = (/** @type {number} */ stop) =>
      String(Number.isNaN(Number(texts[stop])) ? stop : Number(texts[stop]));
    const at = Math.round(position);
    Object.assign(this.thumb, { ariaLabel: label, ariaValueText: texts[at], ariaDisabled: String(!this.last) });
    Object.assign(this.thumb, { ariaValueMin: number(0), ariaValueNow: number(at), ariaValueMax: number(this.last) });
    this.rail.style.setProperty("--share", String(position / (this.last || 1)));
  }
}
