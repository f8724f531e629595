// The map: edges, nodes, marks and names in layers, each drawn again only if what it shows has changed.

import { freshPen } from "./canvas.js";
import { canvasRenderer } from "./canvas_renderer.js";
import { colorsAt, colorsBy, css, faded } from "./colors.js";
import { button, element, grouped } from "./dom.js";
import { diameterOf, dotsOf, MAX_DIAMETER, shapesBy, sizesBy, spotsOf } from "./dots.js";
import { bundlesOf, drawBundles, drawEdges, edgesAt, edgesOf, MAX_LINES } from "./edges.js";
import { Footer } from "./footer.js";
import { filtered, inView, maskOf, patchesOf, ranked, toScreen, WHOLE } from "./geometry.js";
import { Gestures, ZOOM_STEP } from "./gestures.js";
import { changes, memo } from "./memo.js";
import { Motion } from "./motion.js";
import { Names } from "./names.js";
import { nameOf } from "./scene.js";
import { factsOf, fillTooltip } from "./tooltip.js";
import { View } from "./view.js";
import { webglRenderer } from "./webgl_renderer.js";

/**
 * @typedef {import("./scene.js").Frame} Frame
 * @typedef {import("./scene.js").Nodes} Nodes
 * @typedef {import("./scene.js").Classes} Classes
 * @typedef {import("./colors.js").Theme} Theme
 * @typedef {import("./edges.js").Viewport} Viewport
 * @typedef {import("./geometry.js").NodeList} NodeList
 */

const KEYS = "Arrows move it, plus and minus zoom, Enter selects the middle node, Shift and Enter all in view.";
const REST_MS = 140;
const SLOW_MS = 70; // a map that takes longer to draw moves as a picture, and is drawn once it rests
const MAX_GLIDING = 150_000;
const MAX_MOVING_EDGES = 2500;
const MAX_RINGED = 40;
const MAX_NAMED = 300;

/** Options: `height` as in CSS; whether it has a `legend`; with `keepsColors` a selection fades the rest instead of greying it. */
export class MapView extends View {
  size = { width: 0, height: 0 };
  motion = new Motion();
  /** Whether a gesture is under way. */
  isMoving = false;
  #isSlow = false;
  #drawnWith = WHOLE;
  #edgeNote = "";
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #resting;
  #changed = {
    dots: changes(),
    edges: changes(),
    marks: changes(),
    names: changes(),
    words: changes(),
    sought: changes(),
  };

  /** @param {HTMLElement} parent @param {import("./viewer.js").Viewer} viewer @param {MapView["options"]} options */
  constructor(parent, viewer, options) {
    super(parent, viewer, options);
    const frame = element("div", "gme-frame", this.root);
    this.surface = element("div", "gme-surface", frame, { tabIndex: 0, role: "application" });
    this.surface.dataset.gmeMap = options.board;
    this.stage = element("div", "gme-stage", this.surface);
    this.edgeCanvas = element("canvas", "gme-edges", this.stage);
    this.dotCanvas = element("canvas", "gme-dots", this.stage);
    this.markCanvas = element("canvas", "gme-marks", this.stage);
    this.renderer = webglRenderer(this.dotCanvas) ?? canvasRenderer(this.dotCanvas);
    this.dotCanvas.addEventListener("webglcontextlost", () => this.#withoutWebgl());
    this.names = new Names(this.surface);
    this.tooltip = element("div", "gme-tooltip", this.surface, { hidden: true });
    this.gestures = new Gestures(this.surface, this);

    const tools = element("div", "gme-zoom", frame);
    const lasso = button(
      tools,
      "Lasso",
      () => {
        this.gestures.hasLasso = !this.gestures.hasLasso;
        lasso.ariaPressed = String(this.surface.classList.toggle("gme-lassoing", this.gestures.hasLasso));
      },
      "Draw around nodes to select them. Shift and drag does the same.",
    );
    button(tools, "+", () => this.gestures.zoom(ZOOM_STEP), "Zoom in");
    button(tools, "−", () => this.gestures.zoom(1 / ZOOM_STEP), "Zoom out");
    button(tools, "Fit", () => this.aim(WHOLE), "Show everything");
    this.sign = element("span", "gme-working", frame, { role: "status" });
    this.footer = new Footer(this);
  }

  get positions() {
    return this.motion.positions;
  }

  get isSolid() {
    return this.board.frame?.dimensions === 3 && this.board.look.place === "map";
  }

  /** @param {import("./geometry.js").Camera} camera */
  aim(camera) {
    this.board.camera = camera;
    this.isMoving = true;
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => {
      this.isMoving = false;
      this.viewer.changed();
    }, REST_MS);
    this.viewer.changed();
  }

  /** Where a node is within the map's element. @param {number} node */
  spotOf(node) {
    return toScreen(this.positions[2 * node], this.positions[2 * node + 1], this.board.camera, this.size);
  }

  /** @param {number} node */
  #reveal(node) {
    const { board, positions, size } = this;
    const [x, y] = positions.subarray(2 * node, 2 * node + 2);
    if (Number.isFinite(x) && !inView([node], positions, board.camera, size).length)
      board.camera = { ...board.camera, x, y };
  }

  draw() {
    const { board, viewer, theme } = this;
    if (this.#changed.sought(viewer.sought) && viewer.sought) this.#reveal(viewer.sought.node);
    const { frame, camera } = board;
    const isWorking = viewer.isWorking(board);
    this.root.style.height = this.options.height;
    this.root.classList.toggle("gme-outdated", viewer.hasFailed || !frame);
    this.sign.textContent = !isWorking ? "" : frame?.draft === 0 ? "A first sketch; still working" : "Working";
    if (!frame || !viewer.nodes) return;
    this.footer.draw(this.#edgeNote);
    const { clientWidth: width, clientHeight: height } = this.surface;
    if (!width || !height) return;
    if (width !== this.size.width || height !== this.size.height) this.size = { width, height };

    if (this.isMoving && this.#isSlow && !this.isSolid) return this.#shiftPicture();
    [this.stage.style.transform, this.#drawnWith] = ["", camera];
    const goal = this.motion.advance(board, frame, this.size, board.order.length <= MAX_GLIDING);
    const viewport = this.#viewport(this.positions, camera, this.size);
    const diameter = diameterOf(board.order.length, this.size, camera.zoom) * theme.scale;
    const sizeOf = this.#sizes(board.look.sized ? frame.weights : null, board.order);
    const radiusOf = this.#radii(sizeOf, diameter);
    this.#drawDots(frame, viewer.nodes, goal.depths, sizeOf, diameter, theme);
    this.#drawEdges(frame, viewer.nodes, viewport, radiusOf, goal.origin, theme);
    this.#drawNames(frame, viewer.nodes, viewport, radiusOf, theme);
    this.#drawMarks(frame, viewer.nodes, viewport, radiusOf, theme);
    this.footer.draw(this.#edgeNote);
    if (this.#changed.words(frame, viewer.selected)) this.#describe(frame, viewer.nodes);
    if (this.motion.glide) viewer.changed();
  }

  #viewport = memo(
    (
      /** @type {Float32Array} */ positions,
      /** @type {Viewport["camera"]} */ camera,
      /** @type {Viewport["size"]} */ size,
    ) => ({ positions, camera, size }),
  );
  #sizes = memo(sizesBy);
  #radii = memo(
    (/** @type {(node: number) => number} */ sizeOf, /** @type {number} */ diameter) => (/** @type {number} */ node) =>
      Math.min(sizeOf(node) * diameter, MAX_DIAMETER) / 2,
  );
  #colors = memo(colorsBy);
  #stepColors = memo(colorsAt);
  #shapes = memo(shapesBy);
  #byDepth = memo(ranked);
  #spots = memo(spotsOf);
  #visible = memo(inView);
  #patches = { groups: memo(patchesOf), subgroups: memo(patchesOf), bundles: memo(patchesOf) };
  #litMask = memo((/** @type {NodeList | null} */ lit, /** @type {number} */ count) => lit && maskOf(lit, count));
  #bundles = memo(
    (/** @type {import("./edges.js").Edges} */ edges, /** @type {Classes} */ clusters, /** @type {string} */ codes) =>
      bundlesOf(edges, clusters.codes, JSON.parse(codes)),
  );
  #dots = memo(
    /** @param {Uint32Array} order @param {(node: number) => number} color @param {(node: number) => number} size @param {(node: number) => number} shape @param {Uint8Array | null} outlined @param {Uint8Array | null} lit @param {Theme} theme */
    (order, color, size, shape, outlined, lit, theme) =>
      dotsOf(order, { color, size, shape }, outlined, lit, (own) =>
        this.options.keepsColors ? faded(own, 0.4) : faded(theme.gray, 0.3),
      ),
  );

  /** @param {Frame} frame @param {Theme} theme */
  #colorOf(frame, theme) {
    const { step, coloring, look } = this.board;
    const shown = step !== null && look.colour === "clusters" && frame.animation?.steps[Math.round(step)];
    return shown ? this.#stepColors(shown, theme) : this.#colors(coloring, theme);
  }

  /** @param {Frame} frame @param {Nodes} nodes @param {Float32Array | undefined} depths @param {(node: number) => number} sizeOf @param {number} diameter @param {Theme} theme */
  #drawDots(frame, nodes, depths, sizeOf, diameter, theme) {
    const { board, size } = this;
    const order = depths ? this.#byDepth(board.order, depths) : board.order;
    const [shapeOf, lit] = [this.#shapes(nodes, board.coloring), this.#litMask(this.viewer.lit, nodes.ids.length)];
    const dots = this.#dots(order, this.#colorOf(frame, theme), sizeOf, shapeOf, frame.outlined, lit, theme);
    const spots = this.#spots(dots.nodes, this.positions);
    if (!this.#changed.dots(dots, spots, board.camera, size, diameter, this.renderer)) return;
    const started = performance.now();
    this.renderer.draw({ dots, spots, camera: board.camera, size, diameter, isDark: theme.isDark });
    // The picture is on screen only a frame or two later.
    requestAnimationFrame(() =>
      requestAnimationFrame(() => (this.#isSlow = order.length > 20_000 && performance.now() - started > SLOW_MS)),
    );
  }

  #shiftPicture() {
    const [before, now] = [this.#drawnWith, this.board.camera];
    const [across, down] = [(before.x - now.x) * now.zoom, (before.y - now.y) * now.zoom];
    this.stage.style.transform = `translate(${across}px, ${down}px) scale(${now.zoom / before.zoom})`;
    this.names.clear();
    this.#changed.names();
    this.tooltip.hidden = true;
  }

  /** @param {Frame} frame @param {Nodes} nodes @param {Viewport} viewport @param {(node: number) => number} radiusOf @param {import("./geometry.js").Point | undefined} origin @param {Theme} theme */
  #drawEdges(frame, nodes, viewport, radiusOf, origin, theme) {
    const { board, viewer } = this;
    const { edges, negative } = nodes;
    const isBusy = (this.isMoving || Boolean(this.motion.glide)) && (edges?.length ?? 0) > 2 * MAX_MOVING_EDGES;
    if (!this.#changed.edges(frame, viewport, radiusOf, board.look.edges, viewer.marked, isBusy, theme)) return;
    const pen = freshPen(this.edgeCanvas, this.size);
    if (frame.axes && origin) drawAxes(pen, frame.axes, origin, viewport, theme);
    if (!edges || !board.look.edges) this.#edgeNote = "";
    if (!edges || !board.look.edges || isBusy) return;

    const arrows = frame.arrows ? radiusOf : null;
    const visible = maskOf(this.#visible(board.order, this.positions, board.camera, this.size), nodes.ids.length);
    const [all, ofMarked] = [
      edgesAt(edges, visible),
      viewer.marked && edgesAt(edges, maskOf(viewer.marked, visible.length), 3 * MAX_LINES),
    ];
    if (all) drawEdges(pen, all.chosen, edges, negative, viewport, ofMarked ? null : arrows, ofMarked ? 0.35 : 1);
    else if (frame.clusters && frame.draft !== 0 && !ofMarked) {
      const patches = this.#patches.bundles(board.order, this.positions, frame.clusters.codes, MAX_NAMED);
      drawBundles(
        pen,
        this.#bundles(edges, frame.clusters, JSON.stringify(patches.map(({ code }) => code))),
        patches,
        viewport,
      );
    }
    if (ofMarked) drawEdges(pen, ofMarked.chosen, edges, negative, viewport, arrows, 1.5);
    const hasBands = (frame.clusters?.names.length ?? 0) > 1;
    const afar = `${hasBands ? "Bands sum up the edges between clusters; zoom" : "Zoom"} in for single edges.`;
    this.#edgeNote = ofMarked ? "" : !all ? afar : all.isWhole ? "" : "Edges that leave the view are hidden.";
  }

  /** @param {Frame} frame @param {Nodes} nodes @param {Viewport} viewport @param {(node: number) => number} radiusOf @param {Theme} theme */
  #drawNames(frame, nodes, viewport, radiusOf, theme) {
    const { board, positions } = this;
    const { coloring, order } = board;
    const shows = board.look.names && !this.motion.glide;
    if (!this.#changed.names(frame, viewport, radiusOf, coloring, shows, this.viewer.lit, board.step, theme)) return;
    if (!shows) return this.names.clear();
    const own = coloring && "codes" in coloring ? coloring : null;
    const classes = board.step === null && frame.draft !== 0 && own?.captioned && own.names.length > 1 ? own : null;
    const finer = classes === frame.clusters ? frame.finer : null;
    const visible = this.#visible(order, positions, board.camera, this.size);
    const [mask, first] = [this.#litMask(this.viewer.lit, nodes.ids.length), this.viewer.marked?.[0]];
    const lit = mask && filtered(visible, (node) => mask[node]);
    const scene = {
      nodes,
      visible,
      radiusOf,
      lit: lit && lit.length <= MAX_NAMED ? lit.sort((a, b) => Number(b === first) - Number(a === first)) : lit,
      groups: classes && { classes, patches: this.#patches.groups(order, positions, classes.codes, MAX_NAMED) },
      subgroups:
        finer && board.camera.zoom > 1
          ? { classes: finer, patches: this.#patches.subgroups(order, positions, finer.codes, MAX_NAMED) }
          : null,
    };
    this.names.draw(scene, viewport, theme);
  }

  /** @param {Frame} frame @param {Nodes} nodes @param {Viewport} viewport @param {(node: number) => number} radiusOf @param {Theme} theme */
  #drawMarks(frame, nodes, viewport, radiusOf, theme) {
    const { hovered, marked } = this.viewer;
    const [{ path }, hasFocus, colorOf] = [
      this.gestures,
      this.surface.matches(":focus-visible"),
      this.#colorOf(frame, theme),
    ];
    if (!this.#changed.marks(viewport, radiusOf, hovered, marked, path, hasFocus, colorOf, theme)) return;
    const pen = freshPen(this.markCanvas, this.size);
    const isHovered = hovered !== null && !Number.isNaN(this.positions[2 * hovered] ?? NaN);
    if (isHovered && nodes.edges)
      drawEdges(
        pen,
        edgesOf(nodes.edges, hovered),
        nodes.edges,
        nodes.negative,
        viewport,
        frame.arrows ? radiusOf : null,
        2,
      );
    Object.assign(pen, { strokeStyle: theme.ink, lineWidth: 1.5 });
    for (const node of [...(marked && marked.length <= MAX_RINGED ? marked : []), ...(isHovered ? [hovered] : [])]) {
      const radius = Math.max(radiusOf(node), 3);
      pen.fillStyle = css(colorOf(node));
      for (const [reach, paint] of /** @type {const} */ ([
        [radiusOf(node) < 3 ? 3 : 0, "fill"],
        [radius + 2.5, "stroke"],
      ])) {
        pen.beginPath();
        pen.arc(...this.spotOf(node), reach, 0, 2 * Math.PI);
        pen[paint]();
      }
    }
    const [x, y] = [this.size.width / 2, this.size.height / 2];
    if (hasFocus) pen.stroke(new Path2D(`M${x - 9} ${y}h18M${x} ${y - 9}v18`));
    pen.setLineDash([4, 3]);
    if (path) pen.stroke(new Path2D(`M${path.join(" ")}Z`));

    this.tooltip.hidden = !isHovered || !this.surface.matches(":hover, :focus");
    if (isHovered && !this.tooltip.hidden)
      fillTooltip(
        this.tooltip,
        nameOf(nodes, hovered),
        factsOf(this.board, nodes, hovered),
        this.spotOf(hovered),
        this.size,
      );
  }

  /** @param {Frame} frame @param {Nodes} nodes */
  #describe(frame, nodes) {
    const { selected } = this.viewer;
    const names = frame.clusters?.names.filter((_, code) => frame.clusters?.colors[code] !== -1) ?? [];
    const clusters =
      names.length > 1 ? ` in ${grouped(names.length)} clusters. The largest are: ${names.slice(0, 8).join("; ")}` : "";
    const chosen = selected.length === 1 ? nameOf(nodes, selected[0]) : `${grouped(selected.length)} ${nodes.noun}`;
    this.surface.ariaLabel = `Map of ${grouped(this.board.order.length)} ${nodes.noun}${clusters}. Selected: ${chosen}. ${KEYS}`;
    Object.assign(this.surface.dataset, { scene: frame.id, nodes: this.board.order.length });
  }

  /** The graphics card has gone, and a canvas that had WebGL cannot draw in 2D. */
  #withoutWebgl() {
    if (!this.root.isConnected) return;
    const canvas = element("canvas", this.dotCanvas.className, this.stage);
    this.dotCanvas.replaceWith(canvas);
    [this.dotCanvas, this.renderer] = [canvas, canvasRenderer(canvas)];
    this.viewer.changed();
  }

  destroy() {
    super.destroy();
    this.footer.destroy();
    this.renderer.destroy();
  }
}

/** @param {CanvasRenderingContext2D} pen @param {string[]} titles @param {import("./geometry.js").Point} origin @param {Viewport} viewport @param {Theme} theme */
function drawAxes(pen, [across, up], origin, { camera, size }, theme) {
  const [x, y] = toScreen(...origin, camera, size);
  Object.assign(pen, {
    strokeStyle: "rgb(128 136 148 / 0.3)",
    fillStyle: css(theme.gray),
    font: `${12 * theme.scale}px ${theme.font}`,
  });
  pen.stroke(new Path2D(`M0 ${y}H${size.width}M${x} 0V${size.height}`));
  pen.fillStyle = theme.ink;
  pen.fillText(`↑ ${up}`, 4, 14 * theme.scale);
  pen.fillText(`${across} →`, 4, size.height - 5);
}
