// The map's layer of nodes.

import { canvasRenderer } from "./canvas_renderer.js";
import { colorsAt, colorsBy, faded } from "./colors.js";
import { element } from "./dom.js";
import { dotsOf, shapesBy, spotsOf } from "./dots.js";
import { ranked } from "./geometry.js";
import { changes, memo } from "./memo.js";
import { webglRenderer } from "./webgl_renderer.js";

const SLOW_MS = 70;
const MIN_FOR_SLOW = 20_000;

export class DotLayer {
  isSlow = false;
  /** @type {import("./dots.js").Dots | null} */
  dots = null;
  #changed = { style: changes(), shot: changes() };
  #colors = memo(colorsBy);
  #stepColors = memo(colorsAt);
  #shapes = memo(shapesBy);
  #byDepth = memo(ranked);
  #spots = memo(spotsOf);

  /** @param {import("./map_pane.js").MapPane} map */
  constructor(map) {
    this.map = map;
    this.canvas = element("canvas", "gme-dots", map.stage);
    this.renderer = webglRenderer(this.canvas) ?? canvasRenderer(this.canvas);
    this.canvas.addEventListener("webglcontextlost", () => map.root.isConnected && this.#withoutWebgl());
  }

  /** @param {import("./map_pane.js").Picture} picture */
  colorsOf({ frame, theme }) {
    const { step, coloring, look } = this.map.mapState;
    const shown = step !== null && look.colour === "clusters" && frame.animation?.steps[Math.round(step)];
    return shown ? this.#stepColors(shown, theme) : this.#colors(coloring, theme);
  }

  /** @param {import("./map_pane.js").Picture} picture @param {Float32Array} [depths] */
  draw(picture, depths) {
    const { mapState, viewer, options } = this.map;
    const { frame, nodes, theme, sizeOf } = picture;
    const order = depths ? this.#byDepth(mapState.order, depths) : mapState.order;
    const style = { color: this.colorsOf(picture), size: sizeOf, shape: this.#shapes(nodes, mapState.coloring) };
    if (this.#changed.style(order, ...Object.values(style), frame.outlined, viewer.litMask) || !this.dots) {
      const gray = faded(theme.gray, 0.3);
      this.dots = dotsOf(
        order,
        style,
        frame.outlined,
        viewer.litMask,
        options.keepsColors ? (own) => faded(own, 0.4) : () => gray,
      );
    }
    if (!this.#changed.shot(this.dots, picture, this.renderer)) return;
    const started = performance.now();
    this.#render(this.renderer, picture);
    const time = () => {
      this.isSlow = order.length > MIN_FOR_SLOW && performance.now() - started > SLOW_MS;
    };
    requestAnimationFrame(() => requestAnimationFrame(time)); // only then is it on screen
  }

  /** @param {import("./dots.js").Renderer} renderer @param {import("./map_pane.js").Picture} picture */
  #render(renderer, { positions, camera, size, diameter, theme: { isDark } }) {
    const { dots } = this;
    if (dots) renderer.draw({ dots, spots: this.#spots(dots.nodes, positions), camera, size, diameter, isDark });
  }

  /** The layer as the address of an image. @param {import("./map_pane.js").Picture} picture */
  snapshot(picture) {
    const canvas = document.createElement("canvas");
    this.#render(canvasRenderer(canvas), picture);
    return canvas.toDataURL();
  }

  /** The graphics card has gone, and a canvas that had WebGL cannot draw in 2D. */
  #withoutWebgl() {
    const canvas = element("canvas", this.canvas.className, this.map.stage);
    this.canvas.replaceWith(canvas);
    [this.canvas, this.renderer] = [canvas, canvasRenderer(canvas)];
    this.map.viewer.changed();
  }

  destroy() {
    this.renderer.destroy();
  }
}
