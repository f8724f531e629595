// The eigenvalues as bars over their noise floor, and the clusters' scores.

import { element, helpMark, rounded, svgElement } from "./dom.js";
import { changes } from "./memo.js";
import { Pane } from "./pane.js";
import { isOutdated } from "./verdict_pane.js";

/** Options: the `height` of the bars, in pixels. */
export class SpectrumPane extends Pane {
  static mayLag = true;
  #changed = changes();

  draw() {
    const { mapState, root, theme } = this;
    const summary = mapState.frame?.summary;
    const later = mapState.attachments.find(({ scores }) => scores.length);
    root.classList.toggle("gme-outdated", isOutdated(mapState));
    if (!this.#changed(summary, later, this.width, theme)) return;
    root.replaceChildren();
    if (!summary) return;
    const { spectrum } = summary;
    const heading = element("div", "gme-heading", root);
    element("strong", "", heading, { textContent: "Spectrum" });
    const isSteered = spectrum.kept !== null && "dim" in summary.ranges;
    helpMark(heading, isSteered ? `${spectrum.help} Click a bar to set the dimension.` : spectrum.help);
    const size = { width: this.width, height: this.options.height * theme.scale };
    const svg = svgElement("svg", root, {
      ...size,
      role: "img",
      "aria-label": `The largest eigenvalues. ${spectrum.reason}`,
    });
    drawBars(svg, spectrum, size, 12 * theme.scale, isSteered ? (dim) => mapState.steer({ dim: String(dim) }) : null);
    if (spectrum.reason) element("p", "gme-reason", root, { textContent: spectrum.reason });

    const scores = element("div", "gme-scores", root);
    for (const { label, value, help } of summary.scores) {
      const score = element("span", "gme-score", scores, { textContent: `${label} ` });
      element("strong", "", score, { textContent: later?.scores.find((each) => each.label === label)?.value ?? value });
      helpMark(score, help);
    }
  }
}

/**
 * @param {Element} svg @param {import("./scene.js").Summary["spectrum"]} spectrum @param {import("./geometry.js").Size} size
 * @param {number} line  The height of a line of text. @param {((count: number) => void) | null} keep
 */
function drawBars(svg, { values, floor, kept }, { width, height }, line, keep) {
  const [high, low] = [Math.max(values[0], floor, 0), Math.min(...values, 0)];
  const [top, bottom, pitch] = [line + 3, height - line - 2, width / values.length];
  const y = (/** @type {number} */ value) => top + ((bottom - top) * (high - value)) / (high - low || 1);
  svgElement("rect", svg, { class: "gme-noise", x: 0, y: y(floor), width, height: y(0) - y(floor) });
  const every = [1, 2, 5, 10].find((step) => step * pitch > 2 * line) ?? 20;
  for (const [i, value] of values.entries()) {
    const bar = svgElement("g", svg, {
      class: `gme-bar ${value > floor ? "gme-signal" : ""} ${keep ? "gme-clickable" : ""}`,
    });
    svgElement(
      "title",
      bar,
      {},
      `Eigenvalue ${i + 1}: ${rounded(value)}${keep ? `. Click to keep the first ${i + 1}.` : ""}`,
    );
    svgElement("rect", bar, { class: "gme-target", x: i * pitch, y: 0, width: pitch, height });
    svgElement("rect", bar, {
      x: (i + 0.1) * pitch,
      y: y(Math.max(value, 0)),
      width: 0.8 * pitch,
      height: Math.abs(y(value) - y(0)),
    });
    bar.addEventListener("click", () => keep?.(i + 1));
    const x = (i + 0.5) * pitch;
    if ((i + 1) % every === 0 && x < width - line / 2)
      svgElement("text", svg, { x, y: height - 1, "text-anchor": "middle" }, String(i + 1));
  }
  svgElement("path", svg, { class: "gme-floor", d: `M0 ${y(floor)}H${width}` });
  // Where the bars reach past the floor to the end, its name goes inside the band.
  const isCovered = values[Math.floor((2 * values.length) / 3)] > floor || floor > 0.85 * high;
  const name = { class: "gme-halo", x: width - 2, y: y(floor) + (isCovered ? line : -3), "text-anchor": "end" };
  svgElement("text", svg, name, `noise floor ${rounded(floor)}`);
  if (kept === null || kept > values.length) return;
  const x = Math.min(kept * pitch, width - 1);
  svgElement("path", svg, { class: "gme-kept", d: `M${x} ${top - 2}V${bottom}` });
  const anchor = x < 2 * line ? "start" : x > width - 2 * line ? "end" : "middle";
  svgElement("text", svg, { class: "gme-kept", x, y: line - 1, "text-anchor": anchor }, `${kept} kept`);
}
