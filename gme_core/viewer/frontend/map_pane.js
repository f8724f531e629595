// The map: edges, nodes, marks and names in layers, each drawn again only if what it shows has changed.

import { button, element, grouped } from "./dom.js";
import { DotLayer } from "./dot_layer.js";
import { diameterOf, sizesBy } from "./dots.js";
import { MAX_DIAMETER } from "./drawing_rules.js";
import { EdgeLayer } from "./edge_layer.js";
import { Footer } from "./footer.js";
import { inView, toScreen, WHOLE } from "./geometry.js";
import { Gestures, ZOOM_STEP } from "./gestures.js";
import { MarkLayer } from "./mark_layer.js";
import { changes, memo } from "./memo.js";
import { Motion } from "./motion.js";
import { NameLayer } from "./name_layer.js";
import { Pane } from "./pane.js";
import { nameOf } from "./scene.js";

/**
 * @typedef {object} Picture  What the layers draw. It is another object whenever any of its parts is.
 * @property {import("./scene.js").Frame} frame
 * @property {import("./scene.js").Nodes} nodes
 * @property {Float32Array} positions
 * @property {import("./geometry.js").Camera} camera
 * @property {import("./geometry.js").Size} size
 * @property {import("./colors.js").Theme} theme
 * @property {number} diameter
 * @property {(node: number) => number} sizeOf
 * @property {(node: number) => number} radiusOf
 * @property {() => Uint32Array} visible  The nodes in view, most important first.
 */

const KEYS = "Arrows move it, plus and minus zoom, Enter selects the middle node, Shift and Enter all in view.";
const REST_MS = 140;
const NEW_MS = 40;
const MAX_GLIDING = 150_000;

/** Options: `height` as in CSS; whether it has a `legend`, `isPanel` of several, and `keepsColors` in a selection. */
export class MapPane extends Pane {
  size = { width: 0, height: 0 };
  motion = new Motion();
  /** Whether a gesture is under way, or a frame has only just come. */
  isMoving = false;
  #isNew = false;
  /** @type {Picture | null} */
  picture = null;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #resting;
  #changed = { picture: changes(), frame: changes(), words: changes(), sought: changes() };
  #sizes = memo(sizesBy);
  #visible = memo(inView);

  /** @param {HTMLElement} parent @param {import("./viewer.js").Viewer} viewer @param {MapPane["options"]} options */
  constructor(parent, viewer, options) {
    super(parent, viewer, options);
    this.mapState.map = this;
    this.root.style.height = options.height;
    const frame = element("div", "gme-frame", this.root);
    this.surface = element("div", "gme-surface", frame, { tabIndex: 0, role: "application" });
    this.surface.dataset.gmeMap = options.mapId;
    this.resizes.observe(this.surface);
    this.stage = element("div", "gme-stage", this.surface);
    this.edges = new EdgeLayer(this);
    this.dots = new DotLayer(this);
    this.names = new NameLayer(this);
    this.marks = new MarkLayer(this);
    this.gestures = new Gestures(this.surface, this);

    const tools = element("div", "gme-zoom", frame);
    const toggleLasso = () => {
      this.gestures.hasLasso = !this.gestures.hasLasso;
      lasso.ariaPressed = String(this.surface.classList.toggle("gme-lassoing", this.gestures.hasLasso));
    };
    const lasso = button(
      tools,
      "Lasso",
      toggleLasso,
      "Draw around nodes to select them. Shift and drag does the same.",
    );
    button(tools, "+", () => this.gestures.zoom(ZOOM_STEP), "Zoom in");
    button(tools, "−", () => this.gestures.zoom(1 / ZOOM_STEP), "Zoom out");
    button(tools, "Fit", () => this.aim(WHOLE), "Show everything");
    this.sign = element("span", "gme-working", frame, { role: "status" });
    this.footer = new Footer(this);
  }

  measure() {
    const { clientWidth: width, clientHeight: height } = this.surface;
    if (width !== this.size.width || height !== this.size.height) this.size = { width, height };
    super.measure();
  }

  get positions() {
    return this.motion.positions;
  }

  get isSolid() {
    return this.mapState.frame?.dimensions === 3 && this.mapState.look.place === "map";
  }

  /** @param {import("./geometry.js").Camera} camera */
  aim(camera) {
    this.mapState.camera = camera;
    this.#restIn(REST_MS);
    this.viewer.changed();
  }

  #hurry() {
    this.#isNew = true;
    if (!this.isMoving) this.#restIn(NEW_MS);
  }

  /** @param {number} milliseconds */
  #restIn(milliseconds) {
    this.isMoving = true;
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => {
      this.isMoving = this.#isNew = false;
      this.viewer.changed();
    }, milliseconds);
  }

  /** Where a node is within the map's element. @param {number} node */
  spotOf(node) {
    return toScreen(this.positions[2 * node], this.positions[2 * node + 1], this.mapState.camera, this.size);
  }

  draw() {
    const { mapState, viewer, size } = this;
    const [{ frame }, { nodes }] = [mapState, viewer];
    const sign = !viewer.isWorking(mapState) ? "" : frame?.draft === 0 ? "A first sketch; still working" : "Working";
    if (this.sign.textContent !== sign) this.sign.textContent = sign;
    this.root.style.height = this.options.height;
    this.root.classList.toggle("gme-outdated", viewer.hasFailed || !frame);
    if (!frame || !nodes || !size.width || !size.height) return;
    if (this.#changed.sought(viewer.sought) && viewer.sought) this.#reveal(viewer.sought.node);
    if (this.isMoving && this.dots.isSlow && !this.isSolid && this.picture?.frame === frame)
      return this.#shift(this.picture.camera);

    const goal = this.motion.advance(mapState, frame, size, mapState.order.length <= MAX_GLIDING);
    const picture = this.#pictureOf(frame, nodes);
    // The nodes of a new frame go on screen first, and the rest a moment later.
    if (this.#changed.frame(frame)) this.#hurry();
    const isAnimating = this.isMoving || Boolean(this.motion.glide);
    this.stage.style.transform = "";
    this.dots.draw(picture, goal.depths);
    this.edges.draw(picture, goal.origin, isAnimating);
    this.names.draw(picture, !this.#isNew && !this.motion.glide);
    this.marks.draw(picture);
    this.footer.draw(this.edges.note);
    if (this.#changed.words(frame, viewer.selected)) this.#describe(frame, nodes);
    if (this.motion.glide) viewer.changed();
  }

  /** @param {import("./scene.js").Frame} frame @param {import("./scene.js").Nodes} nodes */
  #pictureOf(frame, nodes) {
    const { positions, size, theme } = this;
    const { camera, order, look } = this.mapState;
    const sizeOf = this.#sizes(look.sized ? frame.weights : null, order);
    if (this.#changed.picture(frame, positions, camera, size, theme, sizeOf) || !this.picture) {
      const diameter = diameterOf(order.length, size, camera.zoom) * theme.scale;
      const radiusOf = (/** @type {number} */ node) => Math.min(sizeOf(node) * diameter, MAX_DIAMETER) / 2;
      const visible = () => this.#visible(order, positions, camera, size);
      this.picture = { frame, nodes, positions, camera, size, theme, diameter, sizeOf, radiusOf, visible };
    }
    return this.picture;
  }

  /** A map that is slow to draw moves as a picture, and is drawn once it rests. @param {import("./geometry.js").Camera} drawn */
  #shift(drawn) {
    const { x, y, zoom } = this.mapState.camera;
    this.stage.style.transform = `translate(${(drawn.x - x) * zoom}px, ${(drawn.y - y) * zoom}px) scale(${zoom / drawn.zoom})`;
    if (this.picture) this.names.draw(this.picture, false);
    this.marks.tooltip.hidden = true;
  }

  /** @param {number} node */
  #reveal(node) {
    const { mapState, positions, size } = this;
    const [x, y] = positions.subarray(2 * node, 2 * node + 2);
    const isOutside = Number.isFinite(x) && !inView([node], positions, mapState.camera, size).length;
    if (isOutside) mapState.camera = { ...mapState.camera, x, y };
  }

  /** @param {import("./scene.js").Frame} frame @param {import("./scene.js").Nodes} nodes */
  #describe({ id, clusters }, nodes) {
    const [{ selected }, count] = [this.viewer, this.mapState.order.length];
    const names = clusters?.names.filter((_, code) => clusters.colors[code] >= 0) ?? [];
    const groups =
      names.length > 1 ? ` in ${grouped(names.length)} clusters, first ${names.slice(0, 8).join("; ")}` : "";
    const chosen = selected.length === 1 ? nameOf(nodes, selected[0]) : `${grouped(selected.length)} ${nodes.noun}`;
    this.surface.ariaLabel = `Map of ${grouped(count)} ${nodes.noun}${groups}. Selected: ${chosen}. ${KEYS}`;
    Object.assign(this.surface.dataset, { scene: id, nodes: count });
  }

  destroy() {
    super.destroy();
    this.footer.destroy();
    this.dots.destroy();
  }
}
