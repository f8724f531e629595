// Draws the nodes pixel by pixel, as webgl_renderer.js does. Without a graphics card this is several times quicker.

import { resize } from "./canvas.js";
import { OUTLINED, SPECK } from "./dots.js";
import { MAX_DIAMETER } from "./drawing_rules.js";

/** @param {HTMLCanvasElement} canvas @returns {import("./dots.js").Renderer} */
export function canvasRenderer(canvas) {
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  let image = new ImageData(1, 1);
  return {
    draw(shot) {
      resize(canvas, shot.size);
      if (image.width !== canvas.width || image.height !== canvas.height)
        image = new ImageData(canvas.width, canvas.height);
      paint(new Uint32Array(image.data.buffer).fill(0), image.width, image.height, shot);
      pen.putImageData(image, 0, 0);
    },
    destroy() {},
  };
}

/** @param {Uint32Array} pixels @param {number} width @param {number} height @param {import("./dots.js").Shot} shot */
function paint(pixels, width, height, { dots, spots, camera, diameter, isDark }) {
  const [{ colors, sizes, shapes }, zoom, ink] = [dots, camera.zoom * devicePixelRatio, isDark ? 0xf2f2f2 : 0x212121];
  const [usual, largest] = [diameter * devicePixelRatio, MAX_DIAMETER * devicePixelRatio];
  const [left, top] = [width / 2 - camera.x * zoom - 0.5, height / 2 - camera.y * zoom - 0.5];
  for (let i = 0; i < colors.length; i++) {
    const x = left + spots[2 * i] * zoom;
    const y = top + spots[2 * i + 1] * zoom;
    const size = Math.min(sizes[i] * usual, largest);
    const half = size < SPECK ? Math.max(size, 1) / 2 : (size + 1) / 2;
    const opacity = (colors[i] >>> 24) / 255;
    const firstColumn = Math.max(Math.ceil(x - half), 0);
    for (let row = Math.max(Math.ceil(y - half), 0); row < y + half && row < height; row++) {
      for (let column = firstColumn; column < x + half && column < width; column++) {
        const at = row * width + column;
        const depth = size < SPECK ? 9 : size / 2 - reach(shapes[i] % OUTLINED, column - x, row - y);
        if (depth <= -0.5) continue;
        const outline = shapes[i] < OUTLINED ? 0 : Math.min(0.9 + size / 16 - depth, 1);
        const color = outline > 0 ? blend(colors[i], ink, outline) : colors[i];
        pixels[at] = over(pixels[at], color, depth < 0.5 ? opacity * (depth + 0.5) : opacity);
      }
    }
  }
}

/** The radius that a shape needs to reach this offset. @param {number} shape @param {number} x @param {number} y */
function reach(shape, x, y) {
  if (shape === 0) return Math.sqrt(x * x + y * y);
  const far = Math.max(Math.abs(x), Math.abs(y));
  const near = Math.min(Math.abs(x), Math.abs(y));
  if (shape === 1) return (far + near) * 0.87;
  if (shape === 2) return far * 1.13;
  if (shape === 4) return Math.max(far, near * 2.6);
  const down = shape === 5 ? -y : y;
  return Math.max(down * 1.2, Math.abs(x) * 1.8 - down);
}

/** Red and blue share one multiplication. The opacity is left out. @param {number} from @param {number} to @param {number} share */
function blend(from, to, share) {
  const part = (256 * share) | 0;
  const redBlue = (Math.imul(from & 0xff00ff, 256 - part) + Math.imul(to & 0xff00ff, part)) >>> 8;
  const green = (Math.imul(from & 0xff00, 256 - part) + Math.imul(to & 0xff00, part)) >>> 8;
  return (redBlue & 0xff00ff) | (green & 0xff00);
}

/** @param {number} under @param {number} color @param {number} opacity */
function over(under, color, opacity) {
  const total = opacity + ((under >>> 24) / 255) * (1 - opacity);
  return blend(under, color, opacity / total) | ((255 * total) << 24);
}
