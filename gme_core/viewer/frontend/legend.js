// A legend in one strip, and what the bar charts share with it: swatches, and entries that select their nodes.

import { css, paletteColor, rampColor } from "./colors.js";
import { button, element, grouped, rounded, shortened } from "./dom.js";
import { shapeOf } from "./dots.js";
import { filtered } from "./geometry.js";

const MAX_LISTED = 24;
// The outlines of the shapes in dots.js.
const SWATCHES = [
  "circle()",
  "polygon(50% 0, 100% 50%, 50% 100%, 0 50%)",
  "inset(6%)",
  "polygon(50% 0, 100% 92%, 0 92%)",
  "polygon(31% 0, 69% 0, 69% 31%, 100% 31%, 100% 69%, 69% 69%, 69% 100%, 31% 100%, 31% 69%, 0 69%, 0 31%, 31% 31%)",
  "polygon(50% 100%, 100% 8%, 0 8%)",
];

/** @param {ArrayLike<number>} codes @param {number} count @param {import("./geometry.js").NodeList} nodes */
export function tally(codes, count, nodes) {
  const counts = new Uint32Array(count);
  for (let i = 0; i < nodes.length; i++) counts[codes[nodes[i]]] += 1;
  return counts;
}

/** The `most` largest classes that have members, largest first. @param {Uint32Array} counts @param {number} most */
export function largest(counts, most) {
  return [...counts.keys()]
    .filter((code) => counts[code])
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, most);
}

/** @param {Element} parent @param {import("./scene.js").Classes} classes @param {number} code @param {import("./map_state.js").MapState} mapState @param {import("./colors.js").Theme} theme */
export function swatch(parent, classes, code, mapState, theme) {
  const { style } = element("span", "gme-swatch", parent);
  style.background = css(paletteColor(classes.colors[code], theme));
  style.clipPath = SWATCHES[mapState.viewer.nodes?.sides ? 0 : shapeOf(classes, code)];
}

/** A second time, it clears the selection. @param {import("./map_state.js").MapState} mapState @param {(node: number) => boolean} has @param {boolean} toggles */
export function selectClass({ viewer, order }, has, toggles) {
  const nodes = filtered(order, has).sort();
  const isAgain = nodes.length === viewer.selected.length && nodes.every((node, i) => node === viewer.selected[i]);
  viewer.select(nodes, toggles || isAgain);
}

/**
 * A button that highlights some nodes while the mouse is on it, and selects them on a click.
 * @param {Element} parent @param {string} className @param {import("./map_state.js").MapState} mapState @param {(node: number) => boolean} has
 */
export function entry(parent, className, mapState, has) {
  const { viewer } = mapState;
  const members = () => filtered(mapState.order, has).sort();
  const made = button(parent, "", (event) => selectClass(mapState, has, event.shiftKey), "", className);
  // A pause, so that the map does not flicker as the pointer passes over the list.
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  made.onpointerenter = ({ pointerType }) => {
    if (pointerType === "mouse")
      timer = setTimeout(() => made.isConnected && viewer.changed({ previewed: members() }), 160);
  };
  made.onpointerdown = () => clearTimeout(timer);
  made.onpointerleave = () => {
    clearTimeout(timer);
    if (viewer.previewed) viewer.changed({ previewed: null });
  };
  return made;
}

/** @param {HTMLElement} root @param {import("./scene.js").Coloring} coloring @param {import("./map_state.js").MapState} mapState @param {import("./colors.js").Theme} theme */
export function drawLegend(root, coloring, mapState, theme) {
  root.replaceChildren();
  element("strong", "", root, { textContent: shortened(coloring.title, 30) });
  if ("values" in coloring) {
    element("span", "", root, { textContent: rounded(coloring.ends[0]) });
    const stops = [0, 0.25, 0.5, 0.75, 1].map((share) => css(rampColor(share, theme)));
    element("span", "gme-ramp", root).style.background = `linear-gradient(to right, ${stops})`;
    element("span", "", root, { textContent: rounded(coloring.ends[1]) });
    return;
  }
  const counts = tally(coloring.codes, coloring.names.length, mapState.order);
  const listed = largest(counts, MAX_LISTED).sort((a, b) => a - b);
  for (const code of listed) {
    const made = entry(root, "gme-entry", mapState, (node) => coloring.codes[node] === code);
    swatch(made, coloring, code, mapState, theme);
    made.append(shortened(coloring.names[code], 22));
  }
  const more = counts.filter(Boolean).length - listed.length;
  if (more) element("span", "", root, { textContent: `and ${grouped(more)} more` });
}
