// How a graph's nodes are tied to its clusters. The figures are those of gme_core/analysis/oddness.py.

import { maskOf } from "./geometry.js";

/**
 * @typedef {import("./scene.js").Nodes} Nodes @typedef {import("./geometry.js").NodeList} NodeList
 * @typedef {{starts: Uint32Array, others: Uint32Array, weights: Float32Array}} Links  By node, each neighbour once.
 */

const MAX_EDGES = 2_000_000; // more would make the page stall
/** @type {WeakMap<Nodes, Links>} */
const made = new WeakMap();

/** @param {Nodes} nodes @returns {Links | null} */
export function linksOf(nodes) {
  const { edges, edgeWeights, negative, ids } = nodes;
  if (!edges || edges.length > 2 * MAX_EDGES) return null;
  const known = made.get(nodes);
  if (known) return known;
  const starts = new Uint32Array(ids.length + 1);
  for (let end = 0; end < edges.length; end++) starts[edges[end] + 1] += 1;
  for (let node = 0; node < ids.length; node++) starts[node + 1] += starts[node];
  const [others, weights, next] = [new Uint32Array(edges.length), new Float32Array(edges.length), starts.slice()];
  for (let end = 0; end < edges.length; end++) {
    const place = next[edges[end]]++;
    others[place] = edges[end ^ 1];
    weights[place] = (edgeWeights?.[end >> 1] ?? 1) * (negative?.[end >> 1] ? -1 : 1);
  }
  // An edge that is listed both ways becomes one link.
  const places = new Int32Array(ids.length).fill(-1);
  let count = 0;
  for (let node = 0; node < ids.length; node++) {
    const first = starts[node];
    starts[node] = count;
    for (let link = first; link < next[node]; link++) {
      const other = others[link];
      if (places[other] >= starts[node]) weights[places[other]] += weights[link];
      else {
        others[count] = other;
        weights[count] = weights[link];
        places[other] = count++;
      }
    }
  }
  starts[ids.length] = count;
  made.set(nodes, { starts, others, weights });
  return { starts, others, weights };
}

/**
 * Each node's degree, the share of its weight that leaves its cluster, and the cluster that gets most of that.
 * @param {Nodes | null} nodes @param {NodeList} present @param {import("./scene.js").Classes | null} clusters
 * @returns {import("./scene.js").Coloring[]}
 */
export function bridgesOf(nodes, present, clusters) {
  const links = nodes && clusters && linksOf(nodes);
  if (!links) return [];
  const [{ starts, others, weights }, { codes, names, colors }] = [links, clusters];
  const [isPresent, toward] = [maskOf(present, codes.length), new Float64Array(names.length + 1)];
  const [degrees, shares] = [new Float64Array(codes.length), new Float32Array(codes.length)];
  const seconds = new Uint32Array(codes.length);
  let most = 0;
  for (let node = 0; node < codes.length; node++) {
    let [total, leaving, second] = [0, 0, names.length];
    for (let link = starts[node]; isPresent[node] && link < starts[node + 1]; link++) {
      const code = codes[others[link]];
      const weight = isPresent[others[link]] && Math.abs(weights[link]);
      if (weight) degrees[node] += 1;
      total += weight;
      if (!weight || code === codes[node]) continue;
      leaving += weight;
      toward[code] += weight;
      if (toward[code] > toward[second] || (toward[code] === toward[second] && code < second)) second = code;
    }
    for (let link = starts[node]; leaving && link < starts[node + 1]; link++) toward[codes[others[link]]] = 0;
    shares[node] = total && leaving / total;
    seconds[node] = second;
    most = Math.max(most, degrees[node]);
  }
  if (!most) return [];
  const second = { codes: seconds, names: [...names, "(none)"], colors: [...colors, -1], captioned: false };
  return [
    { key: "degree", title: "Degree", values: degrees, ends: [0, most] },
    { key: "leaving", title: "Share leaving", values: shares, ends: [0, 1] },
    { key: "second", title: "Second cluster", ...second },
  ];
}

/**
 * Where the weight of some nodes' edges goes, as in "83% of their edges' weight stays among them, and 9% goes to …".
 * @param {Nodes} nodes @param {Uint8Array} isPresent @param {NodeList} members @param {import("./scene.js").Classes} clusters
 */
export function tiesInWords(nodes, isPresent, members, { codes, names }) {
  const links = linksOf(nodes);
  if (!links) return "";
  const [isMember, toward] = [maskOf(members, codes.length), new Float64Array(names.length)];
  let [total, inside] = [0, 0];
  for (const node of members)
    for (let link = links.starts[node]; link < links.starts[node + 1]; link++) {
      const other = links.others[link];
      const weight = isPresent[other] && Math.abs(links.weights[link]);
      total += weight;
      if (isMember[other]) inside += weight;
      else toward[codes[other]] += weight;
    }
  if (!total) return "";
  const most = toward.reduce((best, weight, code) => (weight > toward[best] ? code : best), 0);
  const [stays, goes] = [inside, toward[most]].map((weight) => Math.round((100 * weight) / total));
  return `${stays}% of their edges' weight stays among them${goes ? `, and ${goes}% goes to “${names[most]}”` : ""}.`;
}
