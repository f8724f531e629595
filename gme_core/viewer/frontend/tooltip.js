// What hovering over a node says: its name, what was found about it, and its labels.

import { element, shortened } from "./dom.js";
import { nameOf, textOf } from "./scene.js";

const MAX_LABELS = 5;

/** @param {import("./map_state.js").MapState} mapState @param {import("./scene.js").Nodes} nodes @param {number} node */
export function factsOf(mapState, nodes, node) {
  const keys = [
    "clusters",
    ...(mapState.frame?.told ?? []),
    mapState.look.colour,
    ...nodes.labels.slice(0, MAX_LABELS).map(({ key }) => key),
  ];
  const colorings = new Set(keys.map((key) => mapState.coloringOf(key)));
  const facts = [...colorings].flatMap((coloring) => (coloring ? [[coloring.title, textOf(coloring, node)]] : []));
  return [
    ...(nameOf(nodes, node) === nodes.ids[node] ? [] : [["id", nodes.ids[node]]]),
    ...facts.filter(([, text]) => text !== "(none)"),
  ];
}

/**
 * @param {HTMLElement} tooltip @param {string} name @param {string[][]} facts
 * @param {import("./geometry.js").Point} spot @param {import("./geometry.js").Size} size
 */
export function fillTooltip(tooltip, name, facts, [x, y], size) {
  tooltip.replaceChildren();
  element("strong", "", tooltip, { textContent: shortened(name, 90) });
  for (const [title, text] of facts) {
    const heading = text.startsWith(`${title} `) ? "" : `${shortened(title, 30)}: `;
    element("div", "", tooltip, { textContent: heading + shortened(text, 70) });
  }
  const [width, height] = [tooltip.offsetWidth, tooltip.offsetHeight];
  tooltip.style.left = `${Math.max(x + 16 + width > size.width ? x - 16 - width : x + 16, 0)}px`;
  tooltip.style.top = `${Math.max(Math.min(y - 12, size.height - height), 0)}px`;
}
