// Draws the nodes without WebGL: as shapes while they are few, and pixel by pixel in a crowd.

import { freshPen } from "./canvas.js";
import { css } from "./colors.js";
import { MAX_DIAMETER, OUTLINED } from "./dots.js";
import { toScreen } from "./geometry.js";

const MAX_SHAPES = 10000;
/** The corners of each shape but the circle, in radii. */
export const CORNERS = [
  [],
  [
    [0, -1.15],
    [1.15, 0],
    [0, 1.15],
    [-1.15, 0],
  ],
  [
    [-0.88, -0.88],
    [0.88, -0.88],
    [0.88, 0.88],
    [-0.88, 0.88],
  ],
  [
    [0, -1],
    [1, 0.83],
    [-1, 0.83],
  ],
  [
    [-0.38, -1],
    [0.38, -1],
    [0.38, -0.38],
    [1, -0.38],
    [1, 0.38],
    [0.38, 0.38],
    [0.38, 1],
    [-0.38, 1],
    [-0.38, 0.38],
    [-1, 0.38],
    [-1, -0.38],
    [-0.38, -0.38],
  ],
  [
    [0, 1],
    [1, -0.83],
    [-1, -0.83],
  ],
];

/** @param {HTMLCanvasElement} canvas @returns {import("./dots.js").Renderer} */
export function canvasRenderer(canvas) {
  return {
    draw(shot) {
      const pen = freshPen(canvas, shot.size);
      (shot.dots.nodes.length > MAX_SHAPES ? paintPixels : paintShapes)(pen, shot);
    },
    destroy() {},
  };
}

/** @param {CanvasRenderingContext2D} pen @param {import("./dots.js").Shot} shot */
function paintShapes(pen, { dots, spots, camera, size, diameter, isDark }) {
  pen.strokeStyle = isDark ? "#F2F2F2" : "#212121";
  for (let i = 0; i < dots.nodes.length; i++) {
    const [x, y] = toScreen(spots[2 * i], spots[2 * i + 1], camera, size);
    const [radius, corners] = [
      Math.min(dots.sizes[i] * diameter, MAX_DIAMETER) / 2,
      CORNERS[dots.shapes[i] % OUTLINED],
    ];
    pen.fillStyle = css(dots.colors[i]);
    pen.globalAlpha = (dots.colors[i] >>> 24) / 255;
    pen.beginPath();
    if (!corners.length) pen.arc(x, y, radius, 0, 2 * Math.PI);
    for (const [across, down] of corners) pen.lineTo(x + radius * across, y + radius * down);
    pen.closePath();
    pen.fill();
    if (dots.shapes[i] >= OUTLINED) pen.stroke();
  }
}

/** @param {CanvasRenderingContext2D} pen @param {import("./dots.js").Shot} shot */
function paintPixels(pen, { dots, spots, camera, diameter }) {
  const { width, height } = pen.canvas;
  const image = new ImageData(width, height);
  const [pixels, zoom] = [new Uint32Array(image.data.buffer), camera.zoom * devicePixelRatio];
  for (let i = 0; i < dots.nodes.length; i++) {
    const [x, y] = [(spots[2 * i] - camera.x) * zoom + width / 2, (spots[2 * i + 1] - camera.y) * zoom + height / 2];
    const radius = Math.max((Math.min(dots.sizes[i] * diameter, MAX_DIAMETER) * devicePixelRatio) / 2, 0.71);
    for (let row = Math.max(Math.ceil(y - radius), 0); row <= y + radius && row < height; row++) {
      const half = Math.sqrt(radius ** 2 - (row - y) ** 2);
      for (let column = Math.max(Math.ceil(x - half), 0); column <= x + half && column < width; column++) {
        pixels[row * width + column] = dots.colors[i];
      }
    }
  }
  pen.putImageData(image, 0, 0);
}
