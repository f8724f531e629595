// Sizing a canvas for the screen's pixels.

/**
 * @typedef {Pick<CanvasRenderingContext2D, "beginPath" | "moveTo" | "lineTo" | "quadraticCurveTo" | "fillText" | "strokeStyle" |
 *   "fillStyle" | "lineWidth" | "globalAlpha" | "font"> & {stroke(): void, fill(): void}} Pen  What svg_pen.js can do too.
 */

/** @param {HTMLCanvasElement} canvas @param {import("./geometry.js").Size} size */
export function resize(canvas, size) {
  const [width, height] = [size.width, size.height].map((side) => Math.max(Math.round(side * devicePixelRatio), 1));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}

/** A pen on the emptied canvas, in the page's pixels. @param {HTMLCanvasElement} canvas @param {import("./geometry.js").Size} size */
export function freshPen(canvas, size) {
  resize(canvas, size);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  // In place of reset(), which older Safaris lack: back to the blank state that the last call saved.
  pen.restore();
  pen.save();
  pen.clearRect(0, 0, canvas.width, canvas.height);
  pen.beginPath();
  pen.scale(devicePixelRatio, devicePixelRatio);
  return pen;
}
