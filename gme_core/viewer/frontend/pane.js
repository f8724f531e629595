// What all panes have in common: a root element, a theme that follows the page, and a `draw` after any change.

import { themeOf } from "./colors.js";
import { element } from "./dom.js";
import { memo } from "./memo.js";

/** @typedef {{pane: string, mapId: string, [name: string]: any}} Options  Each pane says which others it takes. */

/** @type {string[]} */
const NO_PALETTE = [];

export class Pane {
  /** Whether it may follow the others by a moment, so that the map answers the hand first. */
  static mayLag = false;
  /** Reading styles and sizes while drawing would make the browser lay the page out again and again. */
  #style = { color: "", fontFamily: "", fontSize: "" };
  width = 0;
  #themed = memo(themeOf);

  /** @param {HTMLElement} parent @param {import("./viewer.js").Viewer} viewer @param {Options} options */
  constructor(parent, viewer, options) {
    this.viewer = viewer;
    this.options = options;
    this.mapState = viewer.mapState(options.mapId);
    this.root = element("div", `gme-pane gme-${options.pane}`, parent);
    // The style sheet gives colour and type a transition, so this event tells of another theme.
    this.root.ontransitionend = ({ propertyName }) => propertyName === "opacity" || this.measure();
    this.resizes = new ResizeObserver(() => this.measure());
    this.resizes.observe(this.root);
    this.unwatch = viewer.watch(() => this.draw(), /** @type {typeof Pane} */ (this.constructor).mayLag);
  }

  measure() {
    const { color, fontFamily, fontSize } = getComputedStyle(this.root);
    this.#style = { color, fontFamily, fontSize };
    this.width = this.root.clientWidth;
    this.viewer.changed();
  }

  get theme() {
    const { color, fontFamily, fontSize } = this.#style;
    return this.#themed(color, fontFamily, fontSize, this.viewer.nodes?.palette ?? NO_PALETTE);
  }

  draw() {}

  destroy() {
    this.unwatch();
    this.resizes.disconnect();
    this.root.remove();
  }
}
