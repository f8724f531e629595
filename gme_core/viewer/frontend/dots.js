// How each node is drawn, in arrays that either renderer takes.

import { faded } from "./colors.js";
import { LEAST_SIZE, MOST_SIZE } from "./drawing_rules.js";
import { clamp, filtered } from "./geometry.js";

/**
 * @typedef {object} Dots  All in drawing order.
 * @property {Uint32Array} nodes
 * @property {Uint32Array} colors
 * @property {Float32Array} sizes  As multiples of the usual diameter.
 * @property {Uint8Array} shapes  Circle, diamond, square, triangle, cross, inverted triangle; plus OUTLINED.
 *
 * @typedef {object} Shot
 * @property {Dots} dots
 * @property {Float32Array} spots  The positions, in drawing order.
 * @property {import("./geometry.js").Camera} camera
 * @property {import("./geometry.js").Size} size
 * @property {number} diameter
 * @property {boolean} isDark
 *
 * @typedef {{draw: (shot: Shot) => void, destroy: () => void}} Renderer
 */

export const OUTLINED = 8;
export const SPECK = 2.05; // pixels; a smaller mark has no shape
const SQUARE = 2;
const MAX_SHAPED_CLASSES = 30;

/** The usual diameter. Zooming in makes room for larger marks. @param {number} count @param {import("./geometry.js").Size} size @param {number} zoom */
export function diameterOf(count, { width, height }, zoom) {
  const whole = clamp((120 / count ** 0.4) * (Math.min(width, height) / 600) ** 0.7, 1.4, 13);
  return Math.min(whole * zoom ** 0.45, Math.max(whole, 9));
}

/** Areas follow the weights, within limits. @param {Float32Array | null} weights @param {Uint32Array} nodes */
export function sizesBy(weights, nodes) {
  if (!weights) return () => 1;
  let total = 0;
  for (let i = 0; i < nodes.length; i++) total += Math.abs(weights[nodes[i]]);
  const mean = total / nodes.length || 1;
  return (/** @type {number} */ node) => clamp(Math.sqrt(Math.max(weights[node], 0) / mean), LEAST_SIZE, MOST_SIZE);
}

/**
 * Shapes tell the two sides of a graph apart, or else every further ten colours.
 * @param {import("./scene.js").Nodes} nodes @param {import("./scene.js").Coloring | null} coloring
 * @returns {(node: number) => number}
 */
export function shapesBy({ sides }, coloring) {
  if (sides) return (node) => SQUARE * sides.codes[node];
  if (!coloring || !("codes" in coloring)) return () => 0;
  const shapes = coloring.colors.map((_, code) => shapeOf(coloring, code));
  return (node) => shapes[coloring.codes[node]];
}

/** @param {import("./scene.js").Classes} classes @param {number} code */
export function shapeOf({ colors }, code) {
  return colors.length > MAX_SHAPED_CLASSES ? 0 : Math.floor(Math.max(colors[code], 0) / 10) % 6;
}

/**
 * The nodes outside `lit` go underneath, in the colour that `dimmed` makes of theirs.
 * @param {Uint32Array} order
 * @param {Record<"color" | "size" | "shape", (node: number) => number>} style
 * @param {Uint8Array | null} outlined
 * @param {Uint8Array | null} lit
 * @param {(color: number) => number} dimmed
 * @returns {Dots}
 */
export function dotsOf(order, { color, size, shape }, outlined, lit, dimmed) {
  let nodes = order;
  const raised = lit ?? outlined;
  if (raised) {
    const under = filtered(order, (node) => !raised[node]);
    nodes = new Uint32Array(order.length);
    nodes.set(under);
    nodes.set(
      filtered(order, (node) => raised[node]),
      under.length,
    );
  }
  const count = nodes.length;
  const dots = { nodes, colors: new Uint32Array(count), sizes: new Float32Array(count), shapes: new Uint8Array(count) };
  for (let i = 0; i < count; i++) {
    const node = nodes[i];
    dots.colors[i] = lit && !lit[node] ? dimmed(color(node)) : faded(color(node), 0.92);
    dots.sizes[i] = outlined?.[node] ? 1.3 * size(node) + 0.25 : size(node);
    dots.shapes[i] = shape(node) + (outlined?.[node] ? OUTLINED : 0);
  }
  return dots;
}

/** @param {Uint32Array} nodes @param {Float32Array} positions */
export function spotsOf(nodes, positions) {
  const spots = new Float32Array(2 * nodes.length);
  for (let i = 0; i < nodes.length; i++) {
    spots[2 * i] = positions[2 * nodes[i]];
    spots[2 * i + 1] = positions[2 * nodes[i] + 1];
  }
  return spots;
}
