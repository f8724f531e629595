// What sets a selection apart from the rest. The effect is that of gme_core/analysis/profiles.py.

import { button, element, grouped, rounded } from "./dom.js";
import { clamp, maskOf } from "./geometry.js";
import { tally } from "./legend.js";

/**
 * @typedef {import("./scene.js").Nodes} Nodes @typedef {import("./geometry.js").NodeList} NodeList
 * @typedef {[count: number, sum: number, squares: number]} Moments
 * @typedef {{key: string, title: string, effect: number, inside: number, outside: number, isShare: boolean}} Line
 */

const MAX_LINES = 6;
const LEAST_EFFECT = 0.1;
const BINS = 12;

/** The strongest first. @param {Nodes} nodes @param {NodeList} present @param {NodeList} selected @returns {Line[]} */
export function profileOf(nodes, present, selected) {
  const [isInside, isPresent] = [maskOf(selected, nodes.ids.length), maskOf(present, nodes.ids.length)];
  const rest = present.length - selected.length;
  /** @type {Line[]} */
  const lines = [];
  /** @param {string} key @param {string} title @param {Moments[]} sides  Outside, and inside. */
  const add = (key, title, sides, isShare = false, shift = 0) => {
    const [outside, inside] = sides.map(([count, sum]) => sum / count);
    const squares = (sides[0][2] / sides[0][0] + sides[1][2] / sides[1][0]) / 2;
    const effect = (inside - outside) / 2 / Math.sqrt(squares - ((inside + outside) / 2) ** 2);
    if (Math.abs(effect) >= LEAST_EFFECT)
      lines.push({ key, title, effect, inside: inside + shift, outside: outside + shift, isShare });
  };
  /** @returns {Moments[]} */
  const empty = (outside = 0, inside = 0) => [
    [outside, 0, 0],
    [inside, 0, 0],
  ];
  for (const column of [...nodes.features, ...nodes.labels]) {
    if ("values" in column) {
      const [sides, [low, high]] = [empty(), column.ends];
      for (const node of present) {
        if (Number.isNaN(column.values[node])) continue;
        const [side, value] = [sides[isInside[node]], clamp(column.values[node], low, high) - low];
        [side[0], side[1], side[2]] = [side[0] + 1, side[1] + value, side[2] + value * value];
      }
      add(column.key, column.title, sides, false, low);
    } else if (column.names.length <= 0.7 * column.codes.length) {
      const [all, own] = [present, selected].map((some) => tally(column.codes, column.names.length, some));
      for (const [code, name] of column.names.entries()) {
        const [outside, inside] = [all[code] - own[code], own[code]];
        /** @type {Moments[]} */
        const sides = [
          [rest, outside, outside],
          [selected.length, inside, inside],
        ];
        // A category that the selection lacks says less than the one that it has instead.
        if (column.colors[code] >= 0 && inside / selected.length > outside / rest)
          add(column.key, `${column.title} ${name}`, sides, true);
      }
    }
  }
  const { terms } = nodes;
  for (const [term, title] of terms?.names.entries() ?? []) {
    const sides = empty(rest, selected.length);
    for (let entry = terms?.starts[term] ?? 0; terms && entry < terms.starts[term + 1]; entry++) {
      const [node, value] = [terms.nodes[entry], terms.values?.[entry] ?? 1];
      const side = sides[isInside[node]];
      if (isPresent[node]) [side[1], side[2]] = [side[1] + value, side[2] + value * value];
    }
    add(`feature:${title}`, title, sides, !terms?.values);
  }
  return lines.sort((one, other) => Math.abs(other.effect) - Math.abs(one.effect)).slice(0, MAX_LINES);
}

/** A click on a line colours the map by it. @param {HTMLElement} section @param {import("./map_state.js").MapState} mapState */
export function drawProfile(section, mapState) {
  const { viewer, order } = mapState;
  const isPresent = maskOf(order, viewer.nodes?.ids.length ?? 0);
  const selected = Uint32Array.from(viewer.selected).filter((node) => isPresent[node]);
  const isGroup = selected.length > 1 && selected.length < order.length;
  const lines = viewer.nodes && isGroup ? profileOf(viewer.nodes, order, selected) : [];
  section.replaceChildren();
  section.hidden = !lines.length;
  if (!lines.length) return;
  const heading = element("div", "gme-heading", section);
  element("strong", "", heading, { textContent: `These ${grouped(selected.length)}` });
  element("span", "gme-quiet", heading, { textContent: "against the rest" });
  for (const line of lines) {
    const help = `Colour the map by this. The effect is ${line.effect.toFixed(2)}, on a scale from −1 to 1.`;
    const row = button(section, "", () => viewer.restyle({ colour: line.key }), help, "gme-row gme-trait");
    element("span", "gme-text", row, { textContent: line.title });
    const coloring = line.isShare ? null : mapState.coloringOf(line.key);
    if (coloring && "values" in coloring) drawDistributions(row, coloring, order, selected);
    const told = (/** @type {number} */ value) =>
      line.isShare ? `${Math.round(100 * value)}%` : rounded(Math.abs(value) < 1 ? Number(value.toFixed(3)) : value);
    element("strong", "gme-figure", row, { textContent: told(line.inside) });
    element("span", "gme-figure gme-quiet", row, { textContent: told(line.outside) });
  }
}

/** The selection's over that of the rest. @param {HTMLElement} row @param {import("./scene.js").Scale} scale @param {NodeList} present @param {NodeList} selected */
function drawDistributions(row, { values, ends: [low, high] }, present, selected) {
  const [all, own] = [present, selected].map((some) => {
    const counts = new Array(BINS).fill(0);
    for (const node of some)
      if (!Number.isNaN(values[node]))
        counts[clamp(Math.floor((BINS * (values[node] - low)) / (high - low || 1)), 0, BINS - 1)] += 1;
    return counts;
  });
  const rest = all.map((count, bin) => count - own[bin]);
  const plot = element("span", "gme-distributions", row);
  for (let bin = 0; bin < BINS; bin++) {
    const { style } = element("span", "", plot);
    style.setProperty("--inside", String(own[bin] / Math.max(...own)));
    style.setProperty("--outside", String(rest[bin] / Math.max(...rest)));
  }
}
