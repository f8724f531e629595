// Which edges to draw, and drawing them. Lines are slow in software WebGL, so they have a 2D canvas of their own.

import * as rules from "./drawing_rules.js";
import { clamp, toScreen } from "./geometry.js";

/**
 * @typedef {NonNullable<import("./scene.js").Nodes["edges"]>} Edges
 * @typedef {{from: number, to: number, count: number}} Bundle
 * @typedef {{positions: Float32Array, camera: import("./geometry.js").Camera, size: import("./geometry.js").Size}} Viewport
 */

const BUNDLES_A_GROUP = 3;
const [GRAY, ORANGE] = ["128 136 148", "213 94 0"];

/**
 * The numbers of the edges with an end in `mask`, or if those are too many with both. Null if these are too.
 * @param {Edges} edges @param {Uint8Array} mask @returns {{chosen: number[], isWhole: boolean} | null}
 */
export function edgesAt(edges, mask, most = rules.MAX_LINES) {
  /** @type {[number[], number[]]} */
  const [leaving, inside] = [[], []];
  for (let end = 0; end < edges.length; end += 2) {
    const ends = mask[edges[end]] + mask[edges[end + 1]];
    if (ends === 2 && inside.push(end / 2) > most) return null;
    if (ends === 1 && leaving.length <= most) leaving.push(end / 2);
  }
  const isWhole = inside.length + leaving.length <= most;
  return { chosen: isWhole ? inside.concat(leaving) : inside, isWhole };
}

/** @param {Edges} edges @param {number} node */
export function edgesOf(edges, node) {
  const chosen = [];
  for (let end = edges.indexOf(node); end >= 0; end = edges.indexOf(node, end + 1)) chosen.push(end >> 1);
  return chosen;
}

/** @param {Edges} edges @param {number} node */
export function neighborsOf(edges, node) {
  const others = edgesOf(edges, node).map((edge) => edges[2 * edge] + edges[2 * edge + 1] - node);
  return [...new Set(others)].filter((other) => other !== node);
}

/**
 * The edges between groups, summed by pair; of those, each group's strongest few. `from` and `to` index `groups`.
 * @param {Edges} edges @param {ArrayLike<number>} codes @param {number[]} groups
 * @param {Float32Array | null} weights @returns {Bundle[]}
 */
export function bundlesOf(edges, codes, groups, weights = null) {
  const [count, places] = [groups.length, new Int32Array(Math.max(...groups, 0) + 1).fill(-1)];
  for (const [place, code] of groups.entries()) places[code] = place;
  const between = new Float64Array(count * count);
  for (let end = 0; end < edges.length; end += 2) {
    const from = places[codes[edges[end]]];
    const to = places[codes[edges[end + 1]]];
    if (from >= 0 && to >= 0 && from !== to)
      between[Math.min(from, to) * count + Math.max(from, to)] += weights?.[end >> 1] ?? 1;
  }
  const pairs = groups.flatMap((_, from) =>
    groups
      .map((_, to) => Math.min(from, to) * count + Math.max(from, to))
      .filter((pair) => between[pair])
      .sort((a, b) => between[b] - between[a])
      .slice(0, count > 30 ? 1 : BUNDLES_A_GROUP),
  );
  return [...new Set(pairs)].map((pair) => ({
    from: Math.floor(pair / count),
    to: pair % count,
    count: between[pair],
  }));
}

/**
 * @param {import("./canvas.js").Pen} pen @param {Bundle[]} bundles @param {import("./geometry.js").Patch[]} patches
 * @param {Viewport} viewport
 */
export function drawBundles(pen, bundles, patches, { camera, size }) {
  const most = Math.max(...bundles.map(({ count }) => count));
  const widest = Math.min(size.width, size.height) / (patches.length > 30 ? 120 : 60);
  Object.assign(pen, { strokeStyle: `rgb(${GRAY} / 0.3)`, lineCap: "round" });
  for (const { from, to, count } of bundles) {
    const [[ax, ay], [bx, by]] = [patches[from], patches[to]].map(({ x, y }) => toScreen(x, y, camera, size));
    pen.lineWidth = Math.max(widest * Math.sqrt(count / most), 0.8);
    pen.beginPath();
    pen.moveTo(ax, ay);
    pen.quadraticCurveTo((ax + bx) / 2 + (by - ay) / 7, (ay + by) / 2 - (bx - ax) / 7, bx, by);
    pen.stroke();
  }
}

/**
 * With `radiusOf`, arrowheads stop just outside their targets. `emphasis` multiplies the opacity.
 * @param {import("./canvas.js").Pen} pen @param {number[]} chosen @param {import("./scene.js").Nodes} nodes
 * @param {Viewport} viewport @param {((node: number) => number) | null} radiusOf
 */
export function drawEdges(pen, chosen, nodes, { positions, camera, size }, radiusOf, emphasis = 1) {
  const { edges, edgeWeights, negative } = nodes;
  if (!edges) return;
  const extent = Math.min(size.width, size.height);
  const lines = chosen.map((edge) => {
    const [from, to] = [edges[2 * edge], edges[2 * edge + 1]].map((node) =>
      toScreen(positions[2 * node], positions[2 * node + 1], camera, size),
    );
    return { edge, from, to, length: Math.sqrt((to[0] - from[0]) ** 2 + (to[1] - from[1]) ** 2) };
  });
  // The total ink stays about level, whether the edges are few and short or many and long.
  const ink = lines.reduce((sum, { length }) => sum + (Math.min(length / extent, 1) || 0), 0);
  const opacity = Math.min(emphasis * clamp(2.6 / Math.sqrt(ink), 0.06, 0.5), 0.85);
  const isMany = chosen.length > rules.MAX_ARROWS;
  for (const { edge, from, to, length } of lines) {
    if (!(length > 0)) continue;
    pen.strokeStyle = negative?.[edge] ? `rgb(${ORANGE})` : `rgb(${GRAY})`;
    // As with dots, the ink of an edge follows its weight: half by its width, and half by its opacity.
    const breadth = clamp(Math.sqrt(edgeWeights?.[edge] ?? 1), rules.LEAST_BREADTH, rules.MOST_BREADTH);
    const isThin = breadth < 1.25; // thinner than a pixel is the browser's quick kind of line
    pen.lineWidth = isThin ? 0.99 / devicePixelRatio : breadth;
    const dimming = isMany && length > extent / 4 ? rules.LONG_EDGE_OPACITY : 1;
    pen.globalAlpha = Math.min(opacity * breadth * (isThin ? devicePixelRatio : 1), 1) * dimming;
    pen.beginPath();
    pen.moveTo(...from);
    pen.lineTo(...to);
    pen.stroke();
    if (radiusOf && !isMany) drawArrowhead(pen, from, to, length, radiusOf(edges[2 * edge + 1]));
  }
  pen.globalAlpha = 1;
}

/**
 * @param {import("./canvas.js").Pen} pen @param {import("./geometry.js").Point} from @param {import("./geometry.js").Point} to
 * @param {number} length @param {number} radius
 */
function drawArrowhead(pen, from, to, length, radius) {
  if (length < 2 * radius + 8) return;
  const [backX, backY] = [(from[0] - to[0]) / length, (from[1] - to[1]) / length];
  const [x, y] = [to[0] + backX * (radius + 1), to[1] + backY * (radius + 1)];
  Object.assign(pen, { fillStyle: pen.strokeStyle, globalAlpha: Math.min(pen.globalAlpha + 0.3, 1) });
  pen.beginPath();
  pen.moveTo(x, y);
  const [back, spread] = [rules.ARROW_LENGTH + pen.lineWidth, rules.ARROW_SPREAD + pen.lineWidth / 2];
  for (const side of [spread, -spread]) pen.lineTo(x + back * backX + side * backY, y + back * backY - side * backX);
  pen.fill();
}
