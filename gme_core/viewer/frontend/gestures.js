// Mouse, touch and keyboard on a map.

import { filtered, fromScreen, inView, isInside, nearest, panned, WHOLE, zoomed } from "./geometry.js";
import { selectClass } from "./legend.js";

/** @typedef {import("./geometry.js").Point} Point */

export const ZOOM_STEP = 1.6;
const SLOP = 4; // pixels that a click may move
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export class Gestures {
  /** Whether a drag draws a lasso without Shift. */
  hasLasso = false;
  /** The lasso being drawn. @type {Point[] | null} */
  path = null;
  /** @type {Map<number, Point>} */
  #pointers = new Map();
  #travel = 0;

  /** @param {HTMLElement} surface @param {import("./map_pane.js").MapPane} map */
  constructor(surface, map) {
    this.surface = surface;
    this.map = map;
    surface.onpointerdown = (event) => this.#down(event);
    surface.onpointermove = (event) => this.#move(event);
    surface.onpointerup = surface.onpointercancel = (event) => this.#up(event);
    surface.onpointerleave = (event) => event.pointerType === "mouse" && map.viewer.changed({ hovered: null });
    surface.onkeydown = (event) => this.#press(event);
    surface.onfocus = surface.onblur = () => map.viewer.changed();
    surface.ondblclick = (event) => this.zoom(ZOOM_STEP, this.#spot(event));
    surface.addEventListener("wheel", (event) => this.#scroll(event), { passive: false });
  }

  /** @param {number} factor @param {Point} [point] */
  zoom(factor, point) {
    const { mapState, size } = this.map;
    this.map.aim(zoomed(mapState.camera, factor, point ?? [size.width / 2, size.height / 2], size));
  }

  /** @param {MouseEvent} event @returns {Point} */
  #spot({ clientX, clientY }) {
    const { left, top } = this.surface.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** @param {Point} spot @param {number} reach */
  #nodeAt(spot, reach) {
    const { positions, mapState, size } = this.map;
    return nearest(positions, fromScreen(spot, mapState.camera, size), reach / mapState.camera.zoom);
  }

  /** @param {WheelEvent} event */
  #scroll(event) {
    event.preventDefault();
    this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.002)), this.#spot(event));
  }

  /** @param {PointerEvent} event */
  #down(event) {
    if (event.button !== 0) return;
    this.surface.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, this.#spot(event));
    const isAlone = this.#pointers.size === 1;
    this.#travel = isAlone ? 0 : Infinity;
    this.path = isAlone && (this.hasLasso || event.shiftKey) ? [this.#spot(event)] : null;
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const { map } = this;
    const [spot, before] = [this.#spot(event), this.#pointers.get(event.pointerId)];
    if (!before) {
      const hovered = map.names.groupAt(spot) ? null : this.#nodeAt(spot, 12);
      if (hovered !== map.viewer.hovered) map.viewer.changed({ hovered });
      return;
    }
    const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
    const shift = /** @type {Point} */ ([spot[0] - before[0], spot[1] - before[1]]);
    this.#pointers.set(event.pointerId, spot);
    this.#travel += Math.hypot(...shift);
    if (this.#travel <= SLOP) return;
    map.viewer.changed({ hovered: null });
    if (other) {
      const apart = (/** @type {Point} */ point) => Math.hypot(point[0] - other[0], point[1] - other[1]) || 1;
      this.zoom(apart(spot) / apart(before), [(before[0] + other[0]) / 2, (before[1] + other[1]) / 2]);
      map.aim(panned(map.mapState.camera, [shift[0] / 2, shift[1] / 2]));
    } else if (this.path) this.path = [...this.path, spot];
    else this.#drag(shift);
  }

  /** @param {Point} shift */
  #drag(shift) {
    const { mapState, isSolid } = this.map;
    if (isSolid) mapState.angles = [mapState.angles[0] + shift[0] / 120, mapState.angles[1] + shift[1] / 120];
    this.map.aim(isSolid ? { ...mapState.camera } : panned(mapState.camera, shift));
  }

  /** @param {PointerEvent} event */
  #up(event) {
    if (!this.#pointers.delete(event.pointerId)) return;
    const { viewer, mapState, positions, size } = this.map;
    const path = this.path?.map((spot) => fromScreen(spot, mapState.camera, size));
    this.path = null;
    viewer.changed();
    if (event.type === "pointercancel") return;
    const group = this.map.names.groupAt(this.#spot(event));
    if (this.#travel <= SLOP && group) selectClass(mapState, group, Boolean(path));
    else if (this.#travel <= SLOP) {
      const node = this.#nodeAt(this.#spot(event), event.pointerType === "touch" ? 24 : 12);
      viewer.hovered = node;
      if (node !== null) viewer.select([node], Boolean(path));
      else if (!path && viewer.selected.length) viewer.select([]);
    } else if (path) {
      viewer.select(
        filtered(mapState.order, (node) => isInside(positions[2 * node], positions[2 * node + 1], path)).sort(),
      );
    }
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const { viewer, mapState, positions, size } = this.map;
    const arrow = ARROWS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow) this.#drag([(arrow[0] * size.width) / 12, (arrow[1] * size.height) / 12]);
    else if (event.key === "+" || event.key === "=") this.zoom(ZOOM_STEP);
    else if (event.key === "-") this.zoom(1 / ZOOM_STEP);
    else if (event.key === "0") this.map.aim(WHOLE);
    else if (event.key === "Escape") viewer.select([]);
    else if (event.key !== "Enter") return;
    else if (event.shiftKey) viewer.select(inView(mapState.order, positions, mapState.camera, size).sort());
    else viewer.select([this.#nodeAt([size.width / 2, size.height / 2], Infinity) ?? 0]);
    event.preventDefault();
  }
}
