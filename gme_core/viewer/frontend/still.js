// The map as it is on the screen, as a file: the same zoom, colours and names, with a legend beside it.

import { css, paletteColor, rampColor } from "./colors.js";
import { grouped, rounded, shortened, svgElement } from "./dom.js";
import { OUTLINED, shapeOf } from "./dots.js";
import { GROUP_LETTERS, MAX_DIAMETER, MAX_MARKS } from "./drawing_rules.js";
import { toScreen } from "./geometry.js";
import { largest, tally } from "./legend.js";
import { drawLeaders, fontOf } from "./name_layer.js";
import { paint, SvgPen, spelled } from "./svg_pen.js";

/** @typedef {import("./map_pane.js").MapPane} MapPane @typedef {import("./map_pane.js").Picture} Picture */

const [LEGEND_WIDTH, LINE, PNG_SCALE] = [290, 18, 3];
// The corners of the shapes in dots.js, after the circle, for a radius of 1.
const CORNERS = [
  [0, -1.15, 1.15, 0, 0, 1.15, -1.15, 0],
  [-0.88, -0.88, 0.88, -0.88, 0.88, 0.88, -0.88, 0.88],
  [0, -1, 1.02, 0.83, -1.02, 0.83],
  [-1, 1].flatMap((side) => [-0.38, -1, 0.38, -1, 0.38, -0.38, 1, -0.38, 1, 0.38, 0.38, 0.38].map((at) => side * at)),
  [0, 1, 1.02, -0.83, -1.02, -0.83],
];
// biome-ignore lint/suspicious/noControlCharactersInRegex: XML cannot carry them even escaped
const NOT_IN_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\p{Surrogate}]/gu;

/** @param {MapPane} map @param {Picture} picture @param {"png" | "svg"} form @returns {Promise<Blob>} */
export async function still(map, picture, form) {
  const text = new XMLSerializer().serializeToString(drawn(map, picture)).replace(NOT_IN_XML, "\ufffd");
  const svg = new Blob([text], { type: "image/svg+xml" });
  if (form === "svg") return svg;
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}

/** @param {MapPane} map @param {Picture} shown */
function drawn(map, shown) {
  // A file cannot count on the page's typeface.
  const theme = { ...shown.theme, font: "Helvetica, Arial, sans-serif" };
  const [picture, { width, height }] = [{ ...shown, theme }, shown.size];
  const paper = theme.isDark ? "rgb(14 17 23)" : "rgb(255 255 255)";
  const whole = { width: width + LEGEND_WIDTH, height };
  const svg = svgElement("svg", document.createElement("div"), { ...whole, viewBox: `0 0 ${whole.width} ${height}` });
  svgElement("rect", svg, { ...whole, ...paint("fill", paper) });
  const stage = svgElement("svg", svg, { width, height });
  map.edges.paint(new SvgPen(stage), picture);
  drawDots(stage, map, picture);
  drawLeaders(stage, map.names.shown, theme);
  for (const { text, kind, x, y, width, height, color, owner } of map.names.shown) {
    const box = { x: x - width / 2 + 2, y: y - height / 2 + 1, width: width - 4, height: height - 2, rx: 4 };
    if (color) svgElement("rect", stage, { ...box, ...paint("fill", paper, 0.85), ...paint("stroke", color) });
    const style = `font: ${fontOf(kind, { ...theme, scale: 0.9 * theme.scale })}`;
    // The text is narrower than on the screen, and keeps to the side of its node.
    const side = color || 2 * Math.abs(owner.x - x) < width ? 0 : Math.sign(owner.x - x);
    const anchor = { x: spelled(x + side * (width / 2 - 1.5)), "text-anchor": ["start", "middle", "end"][side + 1] };
    const place = { ...anchor, y: spelled(y + 3.7 * theme.scale), style };
    const halo = color ? {} : { ...paint("stroke", paper, 0.85), "stroke-width": 3, "paint-order": "stroke" };
    svgElement("text", stage, { ...place, ...paint("fill", theme.ink), ...halo }, text);
  }
  const style = `font: 12px ${theme.font}`;
  const legend = svgElement("g", svg, { transform: `translate(${width + 16})`, style, ...paint("fill", theme.ink) });
  drawLegend(legend, map.mapState, picture);
  return svg;
}

/** @param {Element} parent @param {MapPane} map @param {Picture} picture */
function drawDots(parent, { dots: layer }, picture) {
  const { positions, camera, size, diameter, theme } = picture;
  if (!layer.dots) return;
  if (picture.visible().length > MAX_MARKS) {
    svgElement("image", parent, { ...size, href: layer.snapshot(picture) });
    return;
  }
  const { nodes, colors, sizes, shapes } = layer.dots;
  for (const [i, node] of nodes.entries()) {
    const [x, y] = toScreen(positions[2 * node], positions[2 * node + 1], camera, size);
    const radius = Math.min(sizes[i] * diameter, MAX_DIAMETER) / 2;
    if (!(x > -radius && y > -radius && x < size.width + radius && y < size.height + radius)) continue;
    const outline = shapes[i] >= OUTLINED && paint("stroke", theme.ink);
    const style = { ...paint("fill", css(colors[i]), (colors[i] >>> 24) / 255), ...outline };
    drawMark(parent, shapes[i] % OUTLINED, x, y, radius, style);
  }
}

/** @param {Element} parent @param {number} shape @param {number} x @param {number} y @param {number} radius @param {Record<string, string>} style */
function drawMark(parent, shape, x, y, radius, style) {
  const corners = CORNERS[shape - 1]?.map((at, i) => radius * at + (i % 2 ? y : x));
  if (corners) svgElement("polygon", parent, { points: spelled(...corners), ...style });
  else svgElement("circle", parent, { cx: spelled(x), cy: spelled(y), r: spelled(radius), ...style });
}

/** @param {Element} parent @param {import("./map_state.js").MapState} mapState @param {Picture} picture */
function drawLegend(parent, { coloring, order }, { nodes: { sides }, size, theme }) {
  if (!coloring) return;
  svgElement("text", parent, { y: LINE, "font-weight": 600 }, shortened(coloring.title, 32));
  let y = LINE;
  const entry = (/** @type {string} */ text, /** @type {number | null} */ color, shape = 0) => {
    y += LINE;
    if (color !== null) drawMark(parent, shape, 5, y - 4, 5, paint("fill", css(color)));
    svgElement("text", parent, { x: 16, y }, shortened(text, GROUP_LETTERS));
  };
  if ("values" in coloring) {
    const [low, high] = coloring.ends;
    for (const share of [1, 0.75, 0.5, 0.25, 0]) entry(rounded(low + share * (high - low)), rampColor(share, theme));
  } else {
    const counts = tally(coloring.codes, coloring.names.length, order);
    const listed = largest(counts, Math.floor(size.height / LINE) - 4).sort((a, b) => a - b);
    for (const code of listed)
      entry(coloring.names[code], paletteColor(coloring.colors[code], theme), sides ? 0 : shapeOf(coloring, code));
    const more = counts.filter(Boolean).length - listed.length;
    if (more) entry(`and ${grouped(more)} more`, null);
  }
  for (const [side, name] of sides?.names.entries() ?? []) entry(name, theme.gray, 2 * side);
}
