// Where the nodes are at this moment: on the map, at their own coordinates, in an animation, or gliding in between.

import { between, fitted, projected } from "./geometry.js";
import { memo } from "./memo.js";

/** @typedef {import("./geometry.js").Size} Size @typedef {{positions: Float32Array, origin?: import("./geometry.js").Point, depths?: Float32Array}} Goal */

const GLIDE_MS = 480;

export class Motion {
  /** @type {Float32Array} */
  positions = new Float32Array();
  /** @type {{from: Float32Array, started: number} | null} */
  glide = null;
  /** @type {unknown} */
  #source = null;
  #nodes = "";
  #fitted = memo(fitted);
  #next = memo(fitted);
  #projected = memo(projected);
  #between = memo(between);

  /** @param {import("./map_state.js").MapState} mapState @param {import("./scene.js").Frame} frame @param {Size} size @param {boolean} mayGlide */
  advance(mapState, frame, size, mayGlide) {
    const place = mapState.viewer.nodes?.places.find(({ key }) => key === mapState.look.place);
    const own = place && this.#placed(mapState.coloringOf(place.across), mapState.coloringOf(place.up), place.stretch);
    const source = own ?? frame.coordinates;
    if (source !== this.#source) {
      const glides = mayGlide && frame.nodes === this.#nodes && !matchMedia("(prefers-reduced-motion: reduce)").matches;
      this.glide = glides ? { from: this.positions, started: performance.now() } : null;
      [this.#source, this.#nodes] = [source, frame.nodes];
    }
    const goal = own ? { positions: this.#fitted(own, size).positions } : this.#goal(mapState, frame, size);
    // A head start of one frame, so that the first picture after a move already differs.
    const time = this.glide ? (performance.now() - this.glide.started + 16) / GLIDE_MS : 1;
    if (time >= 1) this.glide = null;
    this.positions = this.glide ? between(this.glide.from, goal.positions, 1 - (1 - time) ** 3) : goal.positions;
    return /** @type {Goal} */ (goal);
  }

  /** @param {import("./map_state.js").MapState} mapState @param {import("./scene.js").Frame} frame @param {Size} size @returns {Goal} */
  #goal({ step, angles }, frame, size) {
    if (frame.dimensions === 3) return this.#projected(frame.coordinates, angles, size);
    const [from, to] = [Math.floor, Math.ceil].map((round) => frame.animation?.steps[round(step ?? 0)].coordinates);
    if (step === null || !from || !to) return this.#fitted(frame.coordinates, size);
    return { positions: this.#between(this.#fitted(from, size).positions, this.#next(to, size).positions, step % 1) };
  }

  #placed = memo((/** @type {any} */ across, /** @type {any} */ up, /** @type {number} */ stretch) =>
    new Float64Array(2 * across.values.length).map((_, i) =>
      i % 2 ? up.values[i >> 1] : stretch * across.values[i >> 1],
    ),
  );
}
