// The host of a saved page, which has every frame inside it. gme_core/viewer/page.py writes it.

import { arrange } from "./dashboard.js";
import { Viewer } from "./viewer.js";

/**
 * @typedef {import("./scene.js").Values} Values
 * @typedef {{context: string, values: Values, clusters: number, pieces: number[], findings: number[] | null}} Held
 *
 * @typedef {object} Store  Messages are cut into pieces, so that what several frames share is kept once.
 * @property {string} bytes  All pieces in a row, gzipped, in base64.
 * @property {number[]} bounds  Where each piece begins, and where the last one ends.
 * @property {number[]} nodes  The pieces of that message.
 * @property {Record<string, Held[]>} frames  By map, with the opening one first.
 */

/** @param {HTMLElement} parent @param {import("./dashboard.js").Dashboard} dashboard @param {Store} store */
export async function open(parent, dashboard, { bytes, bounds, nodes, frames }) {
  const all = await unpacked(bytes);
  const joined = (/** @type {number[]} */ pieces) => {
    const parts = pieces.map((piece) => all.subarray(bounds[piece], bounds[piece + 1]));
    const message = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
    let filled = 0;
    for (const part of parts) {
      message.set(part, filled);
      filled += part.length;
    }
    return message;
  };
  const show = (
    /** @type {import("./map_state.js").MapState} */ mapState,
    /** @type {Held} */ { context, values, pieces, findings },
  ) => {
    mapState.steering.follow(context, values);
    viewer.receive(joined(pieces));
    if (findings) viewer.receive(joined(findings));
  };
  const viewer = new Viewer({
    steered: (_, __, mapState) => show(mapState, nearest(frames[mapState.name], mapState.steering.values)),
  });
  viewer.receive(joined(nodes));
  for (const [name, [opening]] of Object.entries(frames)) show(viewer.mapState(name), opening);
  arrange(parent, viewer, dashboard);
  viewer.select(dashboard.selected ?? []);
}

/**
 * The frame of these values. One stop's level may be none at the next, and then the most similar one serves.
 * @param {Held[]} held @param {Values} wanted
 */
export function nearest(held, wanted) {
  const distance = (/** @type {Held} */ { values, clusters }) => {
    const differing = Object.keys(wanted).filter((name) => values[name] !== wanted[name]);
    if (differing.some((name) => name.startsWith("sampler."))) return Infinity;
    if (!differing.length) return -1;
    return wanted.k === "auto" ? differing.length : Math.abs(Math.log(clusters / Number(wanted.k)));
  };
  return held.reduce((best, each) => (distance(each) < distance(best) ? each : best));
}

/** @param {string} base64 */
async function unpacked(base64) {
  const letters = atob(base64);
  const packed = new Uint8Array(letters.length);
  for (let i = 0; i < packed.length; i++) packed[i] = letters.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}
