// The two charts of the evidence: the eigenvalues over their noise floor, and how well each number of groups recurs.

import { grouped, rounded, svgElement } from "./dom.js";

/** @typedef {import("./scene.js").Summary} Summary @typedef {import("./geometry.js").Size} Size */

/**
 * @param {Element} svg @param {Summary["spectrum"]} spectrum @param {Size} size
 * @param {number} line  The height of a line of text. @param {((count: number) => void) | null} keep
 */
export function drawSpectrum(svg, { values, floor, kept, endsAtOne }, { width, height }, line, keep) {
  // Where the eigenvalues crowd under 1, what tells them apart is how many times closer to it they are.
  const widest = Math.max(1 - Math.min(...values, floor), 1e-9);
  const lifted = (/** @type {number} */ value) =>
    endsAtOne ? Math.max(Math.log((1.5 * widest) / Math.max(1 - value, widest / 1000)), 0) : value;
  const [high, low] = [Math.max(lifted(values[0]), lifted(floor), 0), Math.min(...values.map(lifted), 0)];
  const [top, bottom, pitch] = [line + 3, height - line - 2, width / values.length];
  const y = (/** @type {number} */ level) => top + ((bottom - top) * (high - level)) / (high - low || 1);
  const floorY = y(lifted(floor));
  svgElement("rect", svg, { class: "gme-noise", x: 0, y: floorY, width, height: y(0) - floorY });
  const every = [1, 2, 5, 10].find((step) => step * pitch > 2 * line) ?? 20;
  for (const [i, value] of values.entries()) {
    const bar = svgElement("g", svg, {
      class: `gme-bar ${value > floor ? "gme-signal" : ""} ${keep ? "gme-clickable" : ""}`,
    });
    const told = endsAtOne ? value.toFixed(4) : rounded(value);
    svgElement("title", bar, {}, `Eigenvalue ${i + 1}: ${told}${keep ? `. Click to keep the first ${i + 1}.` : ""}`);
    svgElement("rect", bar, { class: "gme-target", x: i * pitch, y: 0, width: pitch, height });
    svgElement("rect", bar, {
      x: (i + 0.1) * pitch,
      y: y(Math.max(lifted(value), 0)),
      width: 0.8 * pitch,
      height: Math.abs(y(lifted(value)) - y(0)),
    });
    bar.addEventListener("click", () => keep?.(i + 1));
    const x = (i + 0.5) * pitch;
    if ((i + 1) % every === 0 && x < width - line / 2)
      svgElement("text", svg, { x, y: height - 1, "text-anchor": "middle" }, String(i + 1));
  }
  svgElement("path", svg, { class: "gme-floor", d: `M0 ${floorY}H${width}` });
  // Where the bars reach past the floor to the end, its name goes inside the band.
  const isCovered = values[Math.floor((2 * values.length) / 3)] > floor || lifted(floor) > 0.85 * high;
  const name = { class: "gme-halo", x: width - 2, y: floorY + (isCovered ? line : -3), "text-anchor": "end" };
  svgElement("text", svg, name, `noise floor ${rounded(floor)}`);
  if (kept === null || kept > values.length) return;
  const x = Math.min(kept * pitch, width - 1);
  svgElement("path", svg, { class: "gme-kept", d: `M${x} ${top - 2}V${bottom}` });
  const anchor = x < 2 * line ? "start" : x > width - 2 * line ? "end" : "middle";
  svgElement("text", svg, { class: "gme-kept", x, y: line - 1, "text-anchor": anchor }, `${kept} kept`);
}

/**
 * @param {Element} svg @param {NonNullable<Summary["recurrence"]>} recurrence @param {Size} size @param {number} line
 * @param {(candidate: import("./scene.js").Candidate) => (() => void) | null} choosing  What a click on it does.
 */
export function drawRecurrence(svg, { candidates, shown }, { width, height }, line, choosing) {
  const most = Math.max(...candidates.map(({ count }) => count), 10);
  const [left, right, top, bottom] = [3.4 * line, width - line, line + 6, height - line - 2];
  const x = (/** @type {number} */ count) => left + ((right - left) * Math.log(count / 2)) / Math.log(most / 2);
  const y = (/** @type {number} */ share) => bottom - (bottom - top) * share;
  for (const share of [0, 0.5, 1]) {
    svgElement("path", svg, { class: "gme-grid", d: `M${left} ${y(share)}H${right}` });
    if (share) svgElement("text", svg, { class: "gme-axis", x: 0, y: y(share) + line / 3 }, `${100 * share}%`);
  }
  let free = 0;
  for (const count of [2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000].filter((each) => each <= most)) {
    if (x(count) < free) continue;
    svgElement("text", svg, { x: x(count), y: height - 1, "text-anchor": "middle" }, grouped(count));
    free = x(count) + 2.2 * line;
  }
  if (shown > 1 && shown <= most) svgElement("path", svg, { class: "gme-kept", d: `M${x(shown)} ${top}V${bottom}` });
  const radius = Math.min(Math.max(height / 40, 2.5), 6);
  // The levels come last, so that they lie on top.
  for (const each of [...candidates].sort((one, other) => Number(one.isLevel) - Number(other.isLevel))) {
    const [choose, cx, cy] = [choosing(each), x(each.count), y(each.recurrence)];
    const kinds = [each.holds && "gme-signal", each.isLevel && "gme-level", choose && "gme-clickable"];
    const dot = svgElement("g", svg, { class: ["gme-candidate", ...kinds.filter(Boolean)].join(" ") });
    svgElement("title", dot, {}, `${each.text}${choose ? " Click to see them." : ""}`);
    svgElement("circle", dot, { class: "gme-target", cx, cy, r: radius + 4 });
    svgElement("circle", dot, { cx, cy, r: radius * (each.isLevel ? 1.6 : 1) });
    if (each.isLevel) {
      const name = { class: "gme-halo", x: cx, y: cy - 1.6 * radius - 3, "text-anchor": "middle" };
      svgElement("text", dot, name, grouped(each.count));
    }
    if (choose) dot.addEventListener("click", choose);
  }
}
