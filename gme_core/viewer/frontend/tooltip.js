// What is said of one node, on hovering and on its card: its name, what was found about it, and its own columns.

import { element, shortened } from "./dom.js";
import { fullNameOf, textOf } from "./scene.js";

const MAX_HOVERED = 10; // of the user's columns

/**
 * With the first `most` of the user's columns; `more` counts the others.
 * @param {import("./map_state.js").MapState} mapState @param {import("./scene.js").Nodes} nodes @param {number} node
 */
export function factsOf(mapState, nodes, node, most = MAX_HOVERED) {
  const [name, own] = [fullNameOf(nodes, node), [...nodes.labels, ...nodes.features]];
  const keys = ["clusters", ...(mapState.frame?.told ?? []), mapState.look.colour];
  const colorings = new Set([
    ...keys.map((key) => mapState.coloringOf(key)),
    ...own.slice(0, most).filter(({ key }) => key !== nodes.texts),
    ...(most > MAX_HOVERED ? mapState.findings : []),
  ]);
  const facts = [...colorings].flatMap((coloring) => (coloring ? [[coloring.title, textOf(coloring, node)]] : []));
  const id = name === nodes.ids[node] ? [] : [["id", nodes.ids[node]]];
  return { name, facts: [...id, ...facts.filter(([, text]) => text !== "(none)")], more: own.slice(most).length };
}

/**
 * @param {HTMLElement} tooltip @param {ReturnType<typeof factsOf>} told
 * @param {import("./geometry.js").Point} spot @param {import("./geometry.js").Size} size
 */
export function fillTooltip(tooltip, { name, facts, more }, [x, y], size) {
  tooltip.replaceChildren();
  element("strong", "", tooltip, { textContent: shortened(name, 280) });
  for (const [title, text] of facts) {
    const heading = text.startsWith(`${title} `) ? "" : `${shortened(title, 30)}: `;
    element("div", "", tooltip, { textContent: heading + shortened(text, 70) });
  }
  if (more) element("div", "gme-quiet", tooltip, { textContent: `and ${more} more` });
  const [width, height] = [tooltip.offsetWidth, tooltip.offsetHeight];
  tooltip.style.left = `${Math.max(x + 16 + width > size.width ? x - 16 - width : x + 16, 0)}px`;
  tooltip.style.top = `${Math.max(Math.min(y - 12, size.height - height), 0)}px`;
}
