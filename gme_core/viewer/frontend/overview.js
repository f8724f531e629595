// All clusters by their telling columns: a few of them beside the map, and every one in a dialog.

import { button, element, grouped, shortened } from "./dom.js";
import { filtered, maskOf } from "./geometry.js";
import { entry, largest, swatch, tally } from "./legend.js";
import { nameOf } from "./scene.js";
import { tiesInWords } from "./ties.js";
import { figureOf, strongest, traitsOf } from "./traits.js";

/**
 * @typedef {import("./traits.js").Trait} Trait @typedef {import("./map_state.js").MapState} MapState
 * @typedef {{codes: number[], sizes: Uint32Array, profiles: Trait[][]}} Overview  `codes` are the largest first.
 */

export const MAX_BESIDE = 9; // clusters
const MAX_CLUSTERS = 300;
const TRAITS = { beside: 7, dialog: 14, inWords: 3 };
const MAX_WITH_FIGURES = 4; // clusters
const ANONYMOUS = /^(column |pc_?|dim_?)\d+$/i; // says less than any other column
const KEY = "Blue is more than in the other clusters, and orange is less.";

/**
 * @param {import("./scene.js").Nodes} nodes @param {import("./geometry.js").NodeList} present
 * @param {import("./scene.js").Classes} clusters @returns {Overview}
 */
export function overviewOf(nodes, present, clusters) {
  const sizes = tally(clusters.codes, clusters.names.length, present);
  const codes = largest(sizes, MAX_CLUSTERS);
  const places = new Uint16Array(sizes.length).fill(codes.length);
  for (const [place, code] of codes.entries()) places[code] = place;
  const groups = new Uint16Array(clusters.codes.length).map((_, node) => places[clusters.codes[node]]);
  const all = traitsOf(nodes, present, groups, codes.length);
  const named = all.filter(({ title }) => !ANONYMOUS.test(title));
  const traits = codes.every((_, place) => strongest(named, place, 1).length) ? named : all;
  return { codes, sizes, profiles: codes.map((_, place) => strongest(traits, place, TRAITS.dialog)) };
}

/** Each cluster's strongest trait, then each one's second, and so on. @param {Overview} overview @param {number} most */
export function telling({ profiles }, most) {
  const inTurn = Array.from({ length: most }).flatMap((_, rank) => profiles.flatMap((own) => own[rank] ?? []));
  return [...new Set(inTurn)].slice(0, most);
}

/** A row for each trait, and a column for each cluster. @param {HTMLElement} section @param {Overview} overview @param {MapState} mapState @param {import("./colors.js").Theme} theme */
export function drawOverview(section, overview, mapState, theme) {
  const [{ codes }, clusters] = [overview, mapState.frame?.clusters];
  const traits = telling(overview, Math.max(TRAITS.beside, codes.length));
  if (!clusters || !traits.length) return;
  const hasFigures = codes.length <= MAX_WITH_FIGURES;
  const grid = element("div", "gme-overview", section);
  grid.style.gridTemplateColumns = `minmax(0, 1fr) repeat(${codes.length}, ${hasFigures ? "auto" : "1.15em"})`;
  const key = element("span", "gme-quiet gme-key", grid, { title: KEY });
  for (const word of ["more", "less"]) element("span", `gme-${word}`, key, { textContent: word });
  for (const code of codes) {
    const head = entry(grid, "gme-entry", mapState, (node) => clusters.codes[node] === code);
    head.title = clusters.names[code];
    swatch(head, clusters, code, mapState, theme);
  }
  for (const trait of traits) {
    traitButton(grid, trait, mapState);
    for (const place of codes.keys()) cell(element("span", "", grid), trait, place, hasFigures);
  }
}

/** A row for each cluster. @param {HTMLElement} parent @param {MapState} mapState @param {import("./colors.js").Theme} theme */
export function openOverview(parent, mapState, theme) {
  const [{ nodes }, clusters, { order }] = [mapState.viewer, mapState.frame?.clusters, mapState];
  if (!nodes || !clusters) return;
  const overview = overviewOf(nodes, order, clusters);
  const { codes, sizes, profiles } = overview;
  // Columns serve only while each cluster's strongest trait can have one.
  const fits = new Set(profiles.map(([first]) => first)).size <= TRAITS.dialog;
  const traits = fits ? telling(overview, TRAITS.dialog) : [];
  const isPresent = maskOf(order, nodes.ids.length);
  const membersOf = (/** @type {number} */ place) => filtered(order, (node) => clusters.codes[node] === codes[place]);
  /** @type {Record<string, (place: number) => string>} */
  const tellers = {
    "What sets it apart": (place) =>
      (fits ? [] : profiles[place].slice(0, TRAITS.inWords)).map((trait) => inWords(trait, place)).join("; "),
    "Leading members": (place) =>
      Array.from(nodes.edges ? membersOf(place).subarray(0, 4) : [], (node) => nameOf(nodes, node)).join(" · "),
    Ties: (place) => (traits.length ? "" : tiesInWords(nodes, isPresent, membersOf(place), clusters)),
  };
  const told = Object.entries(tellers)
    .map(([title, tell]) => ({ title, texts: codes.map((_, place) => tell(place)) }))
    .filter(({ texts }) => texts.some(Boolean));

  const dialog = element("dialog", "gme-enlarged", parent, { onclose: () => dialog.remove() });
  // Any choice in it shows on the map, which it covers.
  dialog.onclick = ({ target }) =>
    (target === dialog || (target instanceof Element && target.closest("button"))) && dialog.close();
  const header = element("header", "", dialog);
  const isCut = sizes.filter(Boolean).length > codes.length;
  element("h3", "", header, { textContent: isCut ? `The ${codes.length} largest clusters` : "What each cluster is" });
  element("span", "", header, { textContent: traits.length ? `Means and shares. ${KEY}` : "" });
  button(header, "Close", () => dialog.close());
  const table = element("table", "", element("div", "gme-all-clusters", dialog));
  const head = element("tr", "", element("thead", "", table));
  for (const textContent of ["Cluster", "Size"]) element("th", "", head, { textContent });
  for (const trait of traits) traitButton(element("th", "gme-upright", head), trait, mapState);
  for (const { title } of told) element("th", "", head, { textContent: title });
  const body = element("tbody", "", table);
  for (const [place, code] of codes.entries()) {
    const row = element("tr", "", body);
    const name = entry(element("td", "", row), "gme-entry", mapState, (node) => clusters.codes[node] === code);
    swatch(name, clusters, code, mapState, theme);
    name.append(shortened(clusters.names[code], 50));
    element("td", "gme-count", row, { textContent: grouped(sizes[code]) });
    for (const trait of traits) cell(element("td", "", row), trait, place, true);
    for (const { texts } of told) element("td", "gme-told", row, { textContent: texts[place] });
  }
  dialog.showModal();
}

/** @param {Trait} trait @param {number} place */
function inWords(trait, place) {
  const { inside, outside } = trait.groups[place];
  return `${trait.title} ${figureOf(trait, inside)} against ${figureOf(trait, outside)}`;
}

/** @param {HTMLElement} parent @param {Trait} trait @param {MapState} mapState */
function traitButton(parent, { key, title }, { viewer }) {
  button(parent, title, () => viewer.restyle({ colour: key }), `Colour the map by ${title}`, "gme-link gme-text");
}

/** @param {HTMLElement} made @param {Trait} trait @param {number} place @param {boolean} hasFigure */
function cell(made, trait, place, hasFigure) {
  const { effect, inside } = trait.groups[place];
  made.className = `gme-cell gme-${effect > 0 ? "more" : "less"}`;
  made.style.setProperty("--effect", String(Math.abs(effect)));
  Object.assign(made, { textContent: hasFigure ? figureOf(trait, inside) : "", title: inWords(trait, place) });
}
