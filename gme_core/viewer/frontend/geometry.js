// Positions are x and y in turn, in pixels from the middle of a map that shows everything. A camera zooms into them.

/**
 * @typedef {{width: number, height: number}} Size
 * @typedef {{x: number, y: number, zoom: number}} Camera
 * @typedef {[number, number]} Point
 * @typedef {Uint32Array | number[]} NodeList
 */

/** @type {Camera} */
export const WHOLE = { x: 0, y: 0, zoom: 1 };
const MIN_ZOOM = 0.5;
const MAX_ZOOM = 20000;
const MARGIN = 26;

/** @param {number} value @param {number} low @param {number} high */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/**
 * Centres and scales flat coordinates to fill `size`, with y upwards. `origin` is where their zero lands.
 * @param {ArrayLike<number>} coordinates @param {Size} size @returns {{positions: Float32Array, origin: Point}}
 */
export function fitted(coordinates, { width, height }) {
  let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
  for (let i = 0; i < coordinates.length; i += 2) {
    const x = coordinates[i];
    const y = coordinates[i + 1];
    if (Number.isNaN(x + y)) continue;
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < bottom) bottom = y;
    if (y > top) top = y;
  }
  const margin = Math.min(MARGIN, Math.min(width, height) / 22);
  const room = Math.min((width - 2 * margin) / (right - left), (height - 2 * margin) / (top - bottom));
  const scale = Number.isFinite(room) ? room : 1;
  const [across, down] = [(-scale * (left + right)) / 2, (scale * (bottom + top)) / 2];
  const positions = new Float32Array(coordinates.length);
  for (let i = 0; i < coordinates.length; i += 2) {
    const isKnown = !Number.isNaN(coordinates[i] + coordinates[i + 1]);
    positions[i] = isKnown ? across + scale * coordinates[i] : NaN;
    positions[i + 1] = isKnown ? down - scale * coordinates[i + 1] : NaN;
  }
  return { positions, origin: [across, down] };
}

/**
 * Centred 3D coordinates, seen from a direction. The scale does not depend on it, so turning does not zoom.
 * @param {Float32Array} coordinates @param {Point} angles @param {Size} size
 */
export function projected(coordinates, [yaw, pitch], { width, height }) {
  const count = coordinates.length / 3;
  const [positions, depths] = [new Float32Array(2 * count), new Float32Array(count)];
  const [cosYaw, sinYaw, cosPitch, sinPitch] = [Math.cos(yaw), Math.sin(yaw), Math.cos(pitch), Math.sin(pitch)];
  let square = 1e-30;
  for (let i = 0; i < coordinates.length; i += 3) {
    square = Math.max(square, coordinates[i] ** 2 + coordinates[i + 1] ** 2 + coordinates[i + 2] ** 2 || 0);
  }
  const scale = (Math.min(width, height) - MARGIN) / 2 / Math.sqrt(square);
  for (let node = 0; node < count; node++) {
    const [x, y, z] = [coordinates[3 * node], coordinates[3 * node + 1], coordinates[3 * node + 2]];
    const towards = cosYaw * z - sinYaw * x;
    positions[2 * node] = scale * (cosYaw * x + sinYaw * z);
    positions[2 * node + 1] = -scale * (cosPitch * y - sinPitch * towards);
    depths[node] = -(sinPitch * y + cosPitch * towards);
  }
  return { positions, depths };
}

/** A node that `from` lacks is at its goal at once. @param {Float32Array} from @param {Float32Array} to @param {number} share */
export function between(from, to, share) {
  const mixed = new Float32Array(to.length);
  for (let i = 0; i < to.length; i++) mixed[i] = to[i] + (1 - share) * (from[i] - to[i] || 0);
  return mixed;
}

/** @param {number} x @param {number} y @param {Camera} camera @param {Size} size @returns {Point} */
export function toScreen(x, y, camera, { width, height }) {
  return [(x - camera.x) * camera.zoom + width / 2, (y - camera.y) * camera.zoom + height / 2];
}

/** @param {Point} point @param {Camera} camera @param {Size} size @returns {Point} */
export function fromScreen([x, y], camera, { width, height }) {
  return [(x - width / 2) / camera.zoom + camera.x, (y - height / 2) / camera.zoom + camera.y];
}

/** What lies under `point` stays there. @param {Camera} camera @param {number} factor @param {Point} point @param {Size} size */
export function zoomed(camera, factor, point, size) {
  const [x, y] = fromScreen(point, camera, size);
  const zoom = clamp(camera.zoom * factor, MIN_ZOOM, MAX_ZOOM);
  return { x: x + ((camera.x - x) * camera.zoom) / zoom, y: y + ((camera.y - y) * camera.zoom) / zoom, zoom };
}

/** @param {Camera} camera @param {Point} shift */
export function panned({ x, y, zoom }, [across, down]) {
  return { x: x - across / zoom, y: y - down / zoom, zoom };
}

/** Those of `nodes` that `test` accepts, in their order. @param {NodeList} nodes @param {(node: number) => unknown} test */
export function filtered(nodes, test) {
  const kept = new Uint32Array(nodes.length);
  let count = 0;
  for (let i = 0; i < nodes.length; i++) if (test(nodes[i])) kept[count++] = nodes[i];
  return kept.subarray(0, count);
}

/** @param {NodeList} nodes @param {number} count */
export function maskOf(nodes, count) {
  const mask = new Uint8Array(count);
  for (let i = 0; i < nodes.length; i++) mask[nodes[i]] = 1;
  return mask;
}

/** @param {NodeList} nodes @param {Float32Array} positions @param {Camera} camera @param {Size} size */
export function inView(nodes, positions, { x, y, zoom }, { width, height }) {
  const [across, down] = [width / 2 / zoom, height / 2 / zoom];
  return filtered(
    nodes,
    (node) => Math.abs(positions[2 * node] - x) <= across && Math.abs(positions[2 * node + 1] - y) <= down,
  );
}

/** @param {Float32Array} positions @param {Point} point @param {number} reach @returns {number | null} */
export function nearest(positions, [x, y], reach) {
  let [best, least] = [-1, reach ** 2];
  for (let i = 0; i < positions.length; i += 2) {
    const square = (positions[i] - x) ** 2 + (positions[i + 1] - y) ** 2;
    if (square < least) [best, least] = [i / 2, square];
  }
  return best < 0 ? null : best;
}

/** @param {number} x @param {number} y @param {Point[]} polygon */
export function isInside(x, y, polygon) {
  let inside = false;
  for (let i = 0, before = polygon.length - 1; i < polygon.length; before = i++) {
    const [from, to] = [polygon[i], polygon[before]];
    if (from[1] > y !== to[1] > y && x < from[0] + ((to[0] - from[0]) * (y - from[1])) / (to[1] - from[1]))
      inside = !inside;
  }
  return inside;
}

/**
 * Sorts by falling value, with ties in their order. A comparison function would take ten times as long.
 * @param {Uint32Array} nodes @param {ArrayLike<number>} values
 */
export function ranked(nodes, values) {
  const keys = new BigUint64Array(nodes.length);
  const [words, floats] = [new Uint32Array(keys.buffer), new Float32Array(keys.buffer)];
  for (let i = 0; i < nodes.length; i++) {
    const value = values[nodes[i]];
    floats[2 * i + 1] = Number.isNaN(value) ? -Infinity : value;
    // This makes the bits of a float fall as it rises.
    if (words[2 * i + 1] < 0x80000000) words[2 * i + 1] ^= 0x7fffffff;
    words[2 * i] = i;
  }
  keys.sort();
  return nodes.map((_, i) => nodes[words[2 * i]]);
}

/**
 * @typedef {object} Patch  Where a class lies thickest.
 * @property {number} code
 * @property {number} count
 * @property {number} x
 * @property {number} y
 * @property {number} radius  Half of the class lies within it.
 */

/**
 * The patches of the `most` largest classes, largest first.
 * @param {NodeList} nodes @param {Float32Array} positions @param {ArrayLike<number>} codes @param {number} most
 * @returns {Patch[]}
 */
export function patchesOf(nodes, positions, codes, most) {
  /** @type {number[]} */
  const counts = [];
  for (let i = 0; i < nodes.length; i++) counts[codes[nodes[i]]] = (counts[codes[nodes[i]]] ?? 0) + 1;
  const largest = [...counts.keys()].filter((code) => counts[code]).sort((a, b) => counts[b] - counts[a]);
  /** @type {{wait: number, points: Point[]}[]} */
  const samples = [];
  for (const code of largest.slice(0, most)) samples[code] = { wait: 0, points: [] };
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const sample = samples[codes[node]];
    if (!sample || --sample.wait > 0 || Number.isNaN(positions[2 * node])) continue;
    sample.wait = Math.ceil(counts[codes[node]] / 60);
    sample.points.push([positions[2 * node], positions[2 * node + 1]]);
  }
  const placed = largest.slice(0, most).filter((code) => samples[code].points.length);
  return placed.map((code) => ({ code, count: counts[code], ...thickOf(samples[code].points) }));
}

/** The middle of the tightest half. The plain mean of a split class would lie between its parts. @param {Point[]} points */
function thickOf(points) {
  const apart = new Float32Array(points.length);
  const halfWithin = (/** @type {number} */ x, /** @type {number} */ y) => {
    for (let i = 0; i < points.length; i++) apart[i] = (points[i][0] - x) ** 2 + (points[i][1] - y) ** 2;
    return Math.sqrt(apart.sort()[points.length >> 1]);
  };
  let [middle, reach] = [points[0], Infinity];
  for (let i = 0; i < points.length; i += Math.ceil(points.length / 12)) {
    const own = halfWithin(points[i][0], points[i][1]);
    if (own < reach) [middle, reach] = [points[i], own];
  }
  const near = points.filter((point) => Math.hypot(point[0] - middle[0], point[1] - middle[1]) <= 1.5 * reach);
  const [x, y] = [0, 1].map((axis) => near.reduce((sum, each) => sum + each[axis], 0) / near.length);
  return { x, y, radius: halfWithin(x, y) };
}
