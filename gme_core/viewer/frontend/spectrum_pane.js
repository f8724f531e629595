// The evidence for the verdict, small beside the map or enlarged over it, and the clusters' scores.

import { button, element, helpMark, svgElement } from "./dom.js";
import { drawRecurrence, drawSpectrum } from "./evidence_charts.js";
import { changes } from "./memo.js";
import { Pane } from "./pane.js";
import { isOutdated } from "./verdict_pane.js";

/** @typedef {import("./scene.js").Summary} Summary @typedef {import("./geometry.js").Size} Size */

/** Options: the `height` of the bars, in pixels, and whether it `isPanel` of several, which has less room. */
export class SpectrumPane extends Pane {
  static mayLag = true;
  #changed = changes();
  #small = element("div", "", this.root);
  #large = element("dialog", "gme-enlarged", this.root, { ariaLabel: "The evidence" });

  draw() {
    const { mapState, root, theme } = this;
    const summary = mapState.frame?.summary;
    const later = mapState.attachments.find(({ stabilities }) => stabilities);
    root.classList.toggle("gme-outdated", isOutdated(mapState));
    if (!this.#changed(summary, later, this.width, theme)) return;
    this.#small.replaceChildren();
    if (!summary) return;
    const height = this.options.height * theme.scale;
    const heading = this.#spectrum(this.#small, summary, { width: this.width, height });
    if (summary.recurrence)
      button(heading, "Enlarge", () => this.#enlarge(summary), "Show both charts large", "gme-link");
    if (!this.options.isPanel) this.#recurrence(this.#small, summary, { width: this.width, height: 0.75 * height });
    if (this.#large.open) this.#enlarge(summary);

    const scores = element("div", "gme-scores", this.#small);
    for (const own of this.options.isPanel ? (summary.steadiness ?? []) : summary.scores) {
      const { label, value, help } = later?.scores.find((each) => each.label === own.label) ?? own;
      if (later && value === "…") continue; // it will not come
      const score = element("span", "gme-score", scores, { textContent: `${label} ` });
      element("strong", "", score, { textContent: value });
      helpMark(score, help);
    }
  }

  /** @param {Summary} summary */
  #enlarge(summary) {
    const dialog = this.#large;
    dialog.replaceChildren();
    dialog.onclick = ({ target }) => target === dialog && dialog.close();
    const head = element("header", "", dialog);
    element("h3", "", head, { textContent: summary.verdict });
    button(head, "Close", () => dialog.close());
    const room = Math.min(0.9 * innerWidth - 48, 1300);
    const size = { width: room > 700 ? room / 2 - 16 : room, height: Math.min(0.45 * innerHeight, 420) };
    const charts = element("div", "gme-both", dialog);
    const [first, second] = [0, 1].map(() => element("section", "", charts));
    for (const section of [first, second]) section.style.width = `${size.width}px`;
    this.#spectrum(first, summary, size, true);
    this.#recurrence(second, summary, size, true);
    if (!dialog.open) dialog.showModal();
  }

  /** @param {HTMLElement} parent @param {Summary} summary @param {Size} size */
  #spectrum(parent, { spectrum, ranges }, size, isLarge = false) {
    const isSteered = spectrum.kept !== null && "dim" in ranges;
    const help = isSteered ? `${spectrum.help} Click a bar to set the dimension.` : spectrum.help;
    const heading = headingOf(parent, "Spectrum", isLarge ? "" : help);
    const label = `The largest eigenvalues. ${spectrum.reason}`;
    const svg = svgElement("svg", parent, { ...size, role: "img", "aria-label": label });
    const keep = (/** @type {number} */ dim) => this.mapState.steer({ dim: String(dim) });
    drawSpectrum(svg, spectrum, size, 12 * this.theme.scale, isSteered ? keep : null);
    const textContent = isLarge ? `${spectrum.reason} ${help}` : spectrum.reason;
    if (textContent && (isLarge || !this.options.isPanel)) element("p", "gme-reason", parent, { textContent });
    return heading;
  }

  /** @param {HTMLElement} parent @param {Summary} summary @param {Size} size */
  #recurrence(parent, { recurrence, ranges }, size, isLarge = false) {
    if (!recurrence) return;
    headingOf(parent, "How well each number of groups recurs", isLarge ? "" : recurrence.help);
    const svg = svgElement("svg", parent, { ...size, role: "img", "aria-label": recurrence.label });
    // A saved page holds the levels, and no other K.
    drawRecurrence(svg, recurrence, size, 12 * this.theme.scale, ({ isLevel, change }) =>
      "k" in ranges || (isLevel && "level" in ranges) ? () => this.mapState.steer(change) : null,
    );
    if (isLarge) element("p", "gme-reason", parent, { textContent: recurrence.help });
  }
}

/** @param {HTMLElement} parent @param {string} textContent @param {string} help */
function headingOf(parent, textContent, help) {
  const heading = element("div", "gme-heading", parent);
  element("strong", "", heading, { textContent });
  if (help) helpMark(heading, help);
  return heading;
}
