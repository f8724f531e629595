// Making elements. Text goes in as textContent and never as markup, so users' text stays text.

const WHOLE = new Intl.NumberFormat("en");
const UNGROUPED = new Intl.NumberFormat("en", { maximumFractionDigits: 0, useGrouping: false });
const ROUNDED = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {Element} parent
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 */
export function element(tag, className, parent, properties = {}) {
  const made = parent.appendChild(document.createElement(tag));
  Object.assign(made, properties, className && { className });
  return made;
}

/** @param {string} tag @param {Element} parent @param {Record<string, string | number>} attributes */
export function svgElement(tag, parent, attributes, text = "") {
  const made = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

/** @param {Element} parent @param {string} textContent @param {(event: MouseEvent) => void} onclick */
export function button(parent, textContent, onclick, title = "", className = "gme-button") {
  return element("button", className, parent, { type: "button", textContent, onclick, title });
}

/** A question mark that explains itself on hover, focus or touch. @param {Element} parent @param {string} text */
export function helpMark(parent, text) {
  element("span", "gme-help", parent, { tabIndex: 0, role: "note", ariaLabel: text });
}

/** @param {number} count */
export function grouped(count) {
  return WHOLE.format(count);
}

/** @param {number} value */
export function rounded(value) {
  // Three digits would turn the year 1996 into 2,000.
  return (Math.abs(value) >= 1000 && Math.abs(value) < 1e4 ? UNGROUPED : ROUNDED).format(value);
}

/** @param {string} text @param {number} longest */
export function shortened(text, longest) {
  return text.length <= longest ? text : `${[...text].slice(0, longest - 1).join("")}…`;
}
