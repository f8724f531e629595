// The map's top layer, which follows the hand: rings, the hovered node's edges and tooltip, and the lasso.

import { freshPen } from "./canvas.js";
import { css } from "./colors.js";
import { element } from "./dom.js";
import { drawEdges, edgesOf } from "./edges.js";
import { changes } from "./memo.js";
import { factsOf, fillTooltip } from "./tooltip.js";

const MAX_RINGED = 40;
const MIN_RADIUS = 3;

export class MarkLayer {
  #changed = changes();

  /** @param {import("./map_pane.js").MapPane} map */
  constructor(map) {
    this.map = map;
    this.canvas = element("canvas", "gme-marks", map.stage);
    this.tooltip = element("div", "gme-tooltip", map.surface, { hidden: true });
  }

  /** @param {import("./map_pane.js").Picture} picture */
  draw(picture) {
    const [{ map, tooltip }, { frame, nodes, positions, size, theme, radiusOf }] = [this, picture];
    const [{ marked, hovered: pointed }, { path }] = [map.viewer, map.gestures];
    const hovered = pointed !== null && Number.isFinite(positions[2 * pointed]) ? pointed : null;
    const ringed = [
      ...(marked && marked.length <= MAX_RINGED ? marked : []),
      ...[hovered, map.mapState.carded].filter((node) => node !== null),
    ];
    const [hasFocus, colorOf] = [map.surface.matches(":focus-visible"), map.dots.colorsOf(picture)];
    const isEmpty = !ringed.length && !path && !hasFocus;
    this.canvas.hidden = isEmpty;
    tooltip.hidden = hovered === null || !map.surface.matches(":hover, :focus");
    if (
      !this.#changed(picture, hovered, marked, map.mapState.carded, path, hasFocus, colorOf, tooltip.hidden) ||
      isEmpty
    )
      return;

    const pen = freshPen(this.canvas, size);
    if (hovered !== null && nodes.edges) {
      drawEdges(pen, edgesOf(nodes.edges, hovered), nodes, picture, frame.arrows ? radiusOf : null, 2);
    }
    Object.assign(pen, { strokeStyle: theme.ink, lineWidth: 1.5 });
    for (const node of ringed) {
      pen.fillStyle = css(colorOf(node));
      if (radiusOf(node) < MIN_RADIUS) pen.fill(circle(map.spotOf(node), MIN_RADIUS));
      pen.stroke(circle(map.spotOf(node), Math.max(radiusOf(node), MIN_RADIUS) + 2.5));
    }
    const [x, y] = [size.width / 2, size.height / 2];
    if (hasFocus) pen.stroke(new Path2D(`M${x - 9} ${y}h18M${x} ${y - 9}v18`));
    pen.setLineDash([4, 3]);
    if (path) pen.stroke(new Path2D(`M${path.join(" ")}Z`));
    if (hovered !== null && !tooltip.hidden) {
      fillTooltip(tooltip, factsOf(map.mapState, nodes, hovered), map.spotOf(hovered), size);
    }
  }
}

/** @param {import("./geometry.js").Point} middle @param {number} radius */
function circle(middle, radius) {
  const path = new Path2D();
  path.arc(...middle, radius, 0, 2 * Math.PI);
  return path;
}
