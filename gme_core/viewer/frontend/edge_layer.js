// The map's lowest layer: single edges where they can be told apart, and otherwise bands between the clusters.

import { freshPen } from "./canvas.js";
import { element } from "./dom.js";
import { MAX_LINES } from "./drawing_rules.js";
import { bundlesOf, drawBundles, drawEdges, edgesAt } from "./edges.js";
import { maskOf, patchesOf, toScreen } from "./geometry.js";
import { changes, memo } from "./memo.js";

const MAX_MOVING = 1500;
const MAX_BUNDLED = 300;

export class EdgeLayer {
  /** Says which edges are drawn, or how. */
  note = "";
  /** @type {import("./edges.js").Bundle[]} */
  #bundles = [];
  /** @type {import("./geometry.js").Point | undefined} */
  #origin;
  #changed = { drawing: changes(), clusters: changes() };
  #patches = memo(patchesOf);

  /** @param {import("./map_pane.js").MapPane} map */
  constructor(map) {
    this.map = map;
    this.canvas = element("canvas", "gme-edges", map.stage);
  }

  /** @param {import("./map_pane.js").Picture} picture @param {import("./geometry.js").Point | undefined} origin @param {boolean} isAnimating */
  draw(picture, origin, isAnimating) {
    const [{ mapState, viewer }, { frame, nodes }] = [this.map, picture];
    const edges = mapState.look.edges ? nodes.edges : null;
    const waits = isAnimating && (edges?.length ?? 0) > 2 * MAX_MOVING;
    if (!this.#changed.drawing(waits || picture, frame.axes && picture, edges, edges && viewer.marked)) return;
    this.#origin = origin;
    this.paint(freshPen(this.canvas, picture.size), picture, waits);
  }

  /** @param {import("./canvas.js").Pen} pen @param {import("./map_pane.js").Picture} picture */
  paint(pen, picture, waits = false) {
    const [{ mapState, viewer }, { frame, nodes }] = [this.map, picture];
    const edges = mapState.look.edges ? nodes.edges : null;
    if (frame.axes && this.#origin) drawAxes(pen, frame.axes, this.#origin, picture);
    if (!edges) this.note = "";
    if (!edges || waits) return;

    const arrows = frame.arrows ? picture.radiusOf : null;
    const inView = edgesAt(edges, maskOf(picture.visible(), nodes.ids.length));
    const marked = viewer.marked && edgesAt(edges, maskOf(viewer.marked, nodes.ids.length), 3 * MAX_LINES);
    if (inView) drawEdges(pen, inView.chosen, nodes, picture, marked ? null : arrows, marked ? 0.35 : 1);
    const hasBands = !inView && !marked && frame.draft !== 0 && this.#drawBands(pen, edges, picture);
    if (marked) drawEdges(pen, marked.chosen, nodes, picture, arrows, 1.5);
    if (marked || inView?.isWhole) this.note = nodes.edgeWeights ? "Wider edges weigh more." : "";
    else if (inView) this.note = "Edges that leave the view are hidden.";
    else this.note = hasBands ? "Bands sum up edges; zoom in for single ones." : "Zoom in for the edges.";
  }

  /** @param {import("./canvas.js").Pen} pen @param {import("./edges.js").Edges} edges @param {import("./map_pane.js").Picture} picture */
  #drawBands(pen, edges, picture) {
    const { clusters } = picture.frame;
    if (!clusters) return false;
    const patches = this.#patches(this.map.mapState.order, picture.positions, clusters.codes, MAX_BUNDLED);
    const groups = patches.map(({ code }) => code);
    if (this.#changed.clusters(clusters, groups.join()))
      this.#bundles = bundlesOf(edges, clusters.codes, groups, picture.nodes.edgeWeights);
    drawBundles(pen, this.#bundles, patches, picture);
    return this.#bundles.length > 0;
  }
}

/** @param {import("./canvas.js").Pen} pen @param {string[]} titles @param {import("./geometry.js").Point} origin @param {import("./map_pane.js").Picture} picture */
function drawAxes(pen, [across, up], origin, { camera, size, theme }) {
  const [x, y] = toScreen(...origin, camera, size);
  Object.assign(pen, { strokeStyle: "rgb(128 136 148 / 0.3)", fillStyle: theme.ink });
  pen.font = `${12 * theme.scale}px ${theme.font}`;
  pen.beginPath();
  pen.moveTo(0, y);
  pen.lineTo(size.width, y);
  pen.moveTo(x, 0);
  pen.lineTo(x, size.height);
  pen.stroke();
  pen.fillText(`↑ ${up}`, 4, 14 * theme.scale);
  pen.fillText(`${across} →`, 4, size.height - 5);
}
