// Everything that the panes of one page share. A host feeds it messages, and hears what the user does.

import { neighborsOf } from "./edges.js";
import { maskOf, WHOLE } from "./geometry.js";
import { MapState } from "./map_state.js";
import { memo } from "./memo.js";
import { decode, idOf } from "./scene.js";

/**
 * @typedef {import("./geometry.js").NodeList} NodeList
 *
 * @typedef {object} Host
 * @property {(nodes: NodeList) => void} [selected]
 * @property {(look: import("./scene.js").Look) => void} [restyled]
 * @property {(change: import("./scene.js").Values, gesture: number, mapState: MapState) => void} [steered]
 * @property {(step: number) => void} [played]
 */

const MAX_ATTACHMENTS = 40;
const LAG_MS = 40;

export class Viewer {
  /** @type {import("./scene.js").Nodes | null} */
  nodes = null;
  /** @type {Map<string, MapState>} */
  mapStates = new Map();
  /** @type {Map<string, import("./scene.js").Attachment>} */
  attachments = new Map();
  /** @type {import("./scene.js").Look} */
  look = { colour: "clusters", sized: true, names: true, edges: true, place: "map" };
  /** The colourings on offer. @type {{key: string, label: string}[]} */
  colors = [];
  /** @type {NodeList} */
  selected = [];
  /** What a search or a legend's entry under the pointer highlights for the moment. @type {NodeList | null} */
  previewed = null;
  /** @type {number | null} */
  hovered = null;
  /** A node that the maps bring into view. @type {{node: number} | null} */
  sought = null;
  /** Whether the host could not compute what the settings ask for. */
  hasFailed = false;
  /** The newest nodes. The last map stays until they have one of their own. @type {import("./scene.js").Nodes | null} */
  #arrived = null;
  /** Frames that overtook their nodes. @type {Map<string, import("./scene.js").Frame>} */
  #early = new Map();
  /** @type {{idsDigest: string, nodes: NodeList} | null} */
  #given = null;
  /** @type {Set<() => void>} */
  #watchers = new Set();
  /** @type {Set<() => void>} */
  #lagging = new Set();
  #isFramePending = false;
  /** @type {ReturnType<typeof setTimeout> | null} */
  #lag = null;

  /** @param {Host} [host] */
  constructor(host = {}) {
    this.host = host;
  }

  /** @param {string} name */
  mapState(name) {
    const mapState = this.mapStates.get(name) ?? new MapState(this, name, (frame) => this.#show(frame));
    this.mapStates.set(name, mapState);
    return mapState;
  }

  /**
   * `draw` is called after any change, once an animation frame; if it `mayLag`, once that frame is on screen.
   * Returns a function that ends this.
   * @param {() => void} draw
   */
  watch(draw, mayLag = false) {
    const watchers = mayLag ? this.#lagging : this.#watchers;
    watchers.add(draw);
    this.changed();
    return () => watchers.delete(draw);
  }

  get isDrawPending() {
    return this.#isFramePending || this.#lag !== null;
  }

  /** @param {Partial<Viewer>} [state] */
  changed(state) {
    Object.assign(this, state);
    if (this.#isFramePending) return;
    this.#isFramePending = true;
    requestAnimationFrame(() => {
      this.#isFramePending = false;
      this.#lag ??= setTimeout(() => {
        this.#lag = null;
        for (const draw of this.#lagging) draw();
      }, LAG_MS);
      for (const draw of this.#watchers) draw();
    });
  }

  /** @param {Uint8Array} bytes */
  receive(bytes, isAhead = false) {
    if (idOf(bytes) !== this.#arrived?.id) this.#take(decode(bytes), isAhead);
    this.changed();
  }

  /** @param {import("./scene.js").Message} message */
  #take(message, isAhead = false) {
    if (message.type === "nodes") {
      this.#arrived = message;
      const early = [...this.#early.values()];
      this.#early.clear();
      for (const frame of early) if (frame.nodes === message.id) this.#take(frame);
    } else if (message.type === "attachment") {
      this.attachments.delete(message.key);
      this.attachments.set(message.key, message);
      for (const key of [...this.attachments.keys()].slice(0, -MAX_ATTACHMENTS)) this.attachments.delete(key);
    } else if (message.nodes !== this.#arrived?.id) {
      this.#early.set(message.mapId, message);
    } else if (message.sliderState) {
      const { steering, frame } = this.mapState(message.mapId);
      steering.receive(message, message.nodes === this.nodes?.id ? frame : null, !isAhead);
    } else {
      this.#show(message);
    }
  }

  /** @param {import("./scene.js").Frame} frame */
  #show(frame) {
    const nodes = this.#arrived;
    if (frame.nodes !== nodes?.id) return;
    if (nodes.id !== this.nodes?.id) {
      // New labels on the same nodes leave the zoom and the selection as they are.
      const areSame = nodes.idsDigest === this.nodes?.idsDigest;
      for (const mapState of this.mapStates.values())
        Object.assign(mapState, { frame: null }, areSame || { camera: WHOLE });
      if (!areSame) this.selected = this.#given?.idsDigest === nodes.idsDigest ? this.#given.nodes : [];
      Object.assign(this, { nodes, previewed: null, hovered: null, sought: null });
    }
    this.mapState(frame.mapId).show(frame);
    this.changed();
  }

  /** @param {MapState} mapState */
  isWorking({ frame, steering }) {
    if (this.hasFailed) return false;
    return !frame || frame.draft !== null || (Boolean(frame.sliderState) && !steering.isWanted(frame));
  }

  /** @param {Partial<import("./scene.js").Look>} change */
  restyle(change) {
    this.changed({ look: { ...this.look, ...change } });
    this.host.restyled?.(this.look);
  }

  /** With `toggles`, the nodes join the selection, or leave it if they are all in it. @param {NodeList} nodes */
  select(nodes, toggles = false) {
    const all = new Set(toggles ? this.selected : []);
    const leave = toggles && nodes.every((node) => all.has(node));
    for (const node of toggles ? nodes : []) leave ? all.delete(node) : all.add(node);
    this.changed({ selected: toggles ? [...all] : nodes, previewed: null });
    this.host.selected?.(this.selected);
  }

  /** The host's selection, which may come before the nodes that it is of. @param {string} idsDigest @param {NodeList} nodes */
  adoptSelection(idsDigest, nodes) {
    this.#given = { idsDigest, nodes };
    const { selected } = this;
    const isSame = nodes.length === selected.length && nodes.every((node, i) => node === selected[i]);
    if (idsDigest === this.nodes?.idsDigest && !isSame) this.changed({ selected: nodes });
  }

  /** What is highlighted, or null. */
  get marked() {
    return this.previewed ?? (this.selected.length ? this.selected : null);
  }

  /** The same, with the neighbours of a lone node. */
  get lit() {
    return this.#withNeighbors(this.marked, this.nodes?.edges ?? null);
  }

  get litMask() {
    return this.lit && this.#mask(this.lit, this.nodes?.ids.length ?? 0);
  }

  #mask = memo(maskOf);
  #withNeighbors = memo(
    (/** @type {NodeList | null} */ marked, /** @type {import("./edges.js").Edges | null} */ edges) =>
      marked?.length === 1 && edges ? [marked[0], ...neighborsOf(edges, marked[0])] : marked,
  );
}
