// One map's state: the frame on show, its sliders, and where the user has zoomed to. Compare has several.

import { filtered, ranked, WHOLE } from "./geometry.js";
import { memo } from "./memo.js";
import { Steering } from "./steering.js";
import { bridgesOf } from "./ties.js";

export class MapState {
  /** @type {import("./scene.js").Frame | null} */
  frame = null;
  camera = WHOLE;
  /** @type {import("./geometry.js").Point} */
  angles = [0.5, 0.35];
  /** Where the player stands, or null while the frame itself shows. @type {number | null} */
  step = null;
  /** The pane that draws it. @type {import("./map_pane.js").MapPane | null} */
  map = null;
  /** A member of a selection whose card is open. @type {{node: number, among: import("./geometry.js").NodeList} | null} */
  opened = null;

  /** @param {import("./viewer.js").Viewer} viewer @param {string} name @param {(frame: import("./scene.js").Frame) => void} show */
  constructor(viewer, name, show) {
    this.viewer = viewer;
    this.name = name;
    this.steering = new Steering(show, (change, gesture) => viewer.host.steered?.(change, gesture, this));
  }

  /** @param {import("./scene.js").Values} change */
  steer(change, isDragging = false) {
    this.steering.move(change, isDragging);
    this.viewer.changed();
  }

  /** A sketch has no clusters yet, and keeps those on show. @param {import("./scene.js").Frame} frame */
  show(frame) {
    if (frame.id === this.frame?.id) return;
    const before = frame.draft === 0 ? this.frame : null;
    this.frame = before ? { ...frame, clusters: before.clusters, summary: before.summary } : frame;
    this.step = frame.animation?.steps[0].coordinates ? 0 : null;
  }

  get look() {
    return this.frame?.look ?? this.viewer.look;
  }

  /** The nodes on the map, most important first. */
  get order() {
    return this.#ordered(this.frame);
  }

  #ordered = memo((/** @type {import("./scene.js").Frame | null} */ frame) => {
    if (!frame) return new Uint32Array();
    const all = new Uint32Array(frame.coordinates.length / frame.dimensions).map((_, node) => node);
    const present = filtered(
      all,
      (node) => frame.animation || !Number.isNaN(frame.coordinates[frame.dimensions * node]),
    );
    return frame.weights ? ranked(present, frame.weights) : present;
  });

  get attachments() {
    const owners = [this.frame?.key, this.frame?.nodes];
    return [...this.viewer.attachments.values()].filter(({ owner }) => owners.includes(owner));
  }

  /** Null for one that has not come yet. @param {string} key @returns {import("./scene.js").Coloring | null} */
  coloringOf(key) {
    const { frame, viewer } = this;
    if (!frame || !viewer.nodes) return null;
    if (key === "clusters") return frame.clusters;
    const offered = [
      frame.colorings,
      viewer.nodes.labels,
      viewer.nodes.features,
      ...this.attachments.map((each) => each.colorings),
    ];
    const found = offered.flat().find((each) => each.key === key);
    return found ?? viewer.mapStates.get(key)?.frame?.clusters ?? termColoring(viewer.nodes, key);
  }

  get coloring() {
    return this.coloringOf(this.look.colour);
  }

  /** The node whose card shows. */
  get carded() {
    const { selected } = this.viewer;
    return selected.length === 1 ? selected[0] : this.opened?.among === selected ? this.opened.node : null;
  }

  /** How odd each node is and, in a graph, how it bridges clusters. */
  get findings() {
    const outliers = this.coloringOf("outlier");
    const bridges = this.#bridges(this.viewer.nodes, this.order, this.frame?.clusters ?? null);
    return outliers ? [outliers, ...bridges] : bridges;
  }

  #bridges = memo(bridgesOf);
}

/** Panes tell by its identity whether a colouring has changed. @type {WeakMap<object, Map<string, import("./scene.js").Scale>>} */
const termColorings = new WeakMap();

/** @param {import("./scene.js").Nodes} nodes @param {string} key */
function termColoring({ terms, ids }, key) {
  const title = key.slice("feature:".length);
  const term = key.startsWith("feature:") ? (terms?.names.indexOf(title) ?? -1) : -1;
  if (!terms || term < 0) return null;
  const made = termColorings.get(terms) ?? new Map();
  termColorings.set(terms, made);
  if (!made.has(key)) {
    const values = new Float32Array(ids.length);
    for (let entry = terms.starts[term]; entry < terms.starts[term + 1]; entry++)
      values[terms.nodes[entry]] = terms.values?.[entry] ?? 1;
    const ends = [Math.min, Math.max].map((end) => values.reduce((so, value) => end(so, value)));
    made.set(key, { key, title, values, ends });
  }
  return made.get(key);
}
