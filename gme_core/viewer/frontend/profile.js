// What stands above the charts: one node's card, or what sets a selection apart from the rest.

import { button, element, grouped } from "./dom.js";
import { clamp, filtered, maskOf } from "./geometry.js";
import { tiesInWords } from "./ties.js";
import { factsOf } from "./tooltip.js";
import { figureOf, strongest, traitsOf } from "./traits.js";

/** @typedef {import("./geometry.js").NodeList} NodeList @typedef {import("./map_state.js").MapState} MapState */

const MAX_LINES = 6;
const MAX_FACTS = 300;
const BINS = 14;

/** A click on a line colours the map by it. @param {HTMLElement} section @param {MapState} mapState @param {import("./scene.js").Nodes} nodes */
export function drawProfile(section, mapState, nodes) {
  const { viewer, order, carded, frame } = mapState;
  section.replaceChildren();
  section.hidden = false;
  if (carded !== null) return drawCard(section, factsOf(mapState, nodes, carded, MAX_FACTS));
  const isPresent = maskOf(order, nodes.ids.length);
  const selected = filtered(viewer.selected, (node) => isPresent[node]);
  section.hidden = selected.length < 2 || selected.length === order.length;
  if (section.hidden) return;
  const codes = maskOf(selected, nodes.ids.length).map((isInside) => 1 - isInside);
  const lines = strongest(traitsOf(nodes, order, codes, 1), 0, MAX_LINES);
  const ties = frame?.clusters ? tiesInWords(nodes, isPresent, selected, frame.clusters) : "";
  const heading = element("div", "gme-heading", section);
  element("strong", "gme-inside", heading, { textContent: `These ${grouped(selected.length)}` });
  if (lines.length) element("span", "gme-quiet", heading, { textContent: "against the rest" });
  const figures = lines.flatMap((line) =>
    [line.groups[0].inside, line.groups[0].outside].map((each) => figureOf(line, each)),
  );
  section.style.setProperty("--digits", String(Math.max(0, ...figures.map(({ length }) => length))));
  for (const line of lines) {
    const [own] = line.groups;
    const help = `Colour the map by ${line.title}. The effect is ${own.effect.toFixed(2)}, on a scale from −1 to 1.`;
    const row = button(section, "", () => viewer.restyle({ colour: line.key }), help, "gme-row gme-trait");
    element("span", "gme-text", row, { textContent: line.title });
    const coloring = line.isShare ? null : mapState.coloringOf(line.key);
    if (coloring && "values" in coloring) drawDistributions(row, coloring, own, order, selected);
    else shade(element("span", "gme-shares", row), own.inside, own.outside);
    element("strong", "gme-figure gme-inside", row, { textContent: figureOf(line, own.inside) });
    element("span", "gme-figure gme-quiet", row, { textContent: figureOf(line, own.outside) });
  }
  if (ties || !lines.length) element("div", "", section, { textContent: ties || "No column sets them apart." });
}

/** @param {HTMLElement} section @param {ReturnType<typeof factsOf>} told */
function drawCard(section, { name, facts }) {
  const card = element("div", "gme-card", section);
  element("strong", "", card, { textContent: name });
  for (const [title, text] of facts) {
    element("span", "gme-quiet", card, { textContent: title });
    element("span", "", card, { textContent: text });
  }
}

/** @param {HTMLElement} bar @param {number} inside @param {number} outside */
function shade({ style }, inside, outside) {
  style.setProperty("--inside", String(inside));
  style.setProperty("--outside", String(outside));
}

/**
 * The selection's above a line, and that of the rest below it. A long tail is gathered in the last bin.
 * @param {HTMLElement} row @param {import("./scene.js").Scale} scale @param {import("./traits.js").Contrast} contrast
 * @param {NodeList} present @param {NodeList} selected
 */
function drawDistributions(row, { values, ends }, { inside, outside, spread }, present, selected) {
  const [low, high] = [-3, 3].map((times) => clamp((inside + outside) / 2 + times * spread, ...ends));
  const [all, own] = [present, selected].map((some) => {
    const counts = new Array(BINS).fill(0);
    for (const node of some)
      if (!Number.isNaN(values[node]))
        counts[clamp(Math.floor((BINS * (values[node] - low)) / (high - low || 1)), 0, BINS - 1)] += 1;
    return counts;
  });
  const rest = all.map((count, bin) => count - own[bin]);
  const plot = element("span", "gme-distributions", row);
  for (let bin = 0; bin < BINS; bin++)
    shade(element("span", "", plot), own[bin] / Math.max(...own), rest[bin] / Math.max(...rest));
}
