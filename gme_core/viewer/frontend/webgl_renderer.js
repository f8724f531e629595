// Draws the nodes as WebGL2 points.

import { resize } from "./canvas.js";
import { OUTLINED, SPECK } from "./dots.js";
import { MAX_DIAMETER } from "./drawing_rules.js";

const VERTEX = `#version 300 es
layout(location = 0) in vec2 spot;
layout(location = 1) in vec4 color;
layout(location = 2) in float size;
layout(location = 3) in float shape;
uniform vec2 center, scale;
uniform float diameter, largest;
flat out vec4 fill;
flat out vec2 form;
void main() {
  float width = min(size * diameter, largest);
  gl_Position = isnan(spot.x) ? vec4(9, 9, 0, 1) : vec4((spot - center) * scale, 0, 1);
  gl_PointSize = width < ${SPECK} ? max(width, 1.0) : width + 1.0;
  fill = color;
  form = vec2(shape, width);
}`;

const FRAGMENT = `#version 300 es
precision mediump float;
flat in vec4 fill;
flat in vec2 form;
uniform float ink;
out vec4 pixel;
void main() {
  if (form.y < ${SPECK}) {
    pixel = vec4(fill.rgb, 1) * fill.a;
    return;
  }
  vec2 at = (gl_PointCoord - 0.5) * (form.y + 1.0), a = abs(at);
  float shape = mod(form.x, ${OUTLINED}.0), down = shape == 5.0 ? -at.y : at.y;
  float reach = shape == 0.0 ? length(at)
    : shape == 1.0 ? (a.x + a.y) * 0.87
    : shape == 2.0 ? max(a.x, a.y) * 1.13
    : shape == 4.0 ? max(max(a.x, a.y), min(a.x, a.y) * 2.6)
    : max(down * 1.2, a.x * 1.8 - down);
  float depth = form.y / 2.0 - reach, opacity = fill.a * clamp(depth + 0.5, 0.0, 1.0);
  float outline = step(${OUTLINED}.0, form.x) * clamp(0.9 + form.y / 16.0 - depth, 0.0, 1.0);
  pixel = vec4(mix(fill.rgb, vec3(ink), outline) * opacity, opacity);
}`;

/** @type {boolean | undefined} */
let hasGraphicsCard;

function probe() {
  const gl = document.createElement("canvas").getContext("webgl2", { failIfMajorPerformanceCaveat: true });
  const name = gl?.getParameter(gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
  gl?.getExtension("WEBGL_lose_context")?.loseContext();
  return Boolean(gl) && !/swiftshader|llvmpipe|basic render/i.test(name);
}

/**
 * Null where the browser has no WebGL2, or only emulates it.
 * @param {HTMLCanvasElement} canvas @returns {import("./dots.js").Renderer | null}
 */
export function webglRenderer(canvas) {
  hasGraphicsCard ??= probe();
  const gl =
    hasGraphicsCard && canvas.getContext("webgl2", { antialias: false, depth: false, preserveDrawingBuffer: true });
  if (!gl) return null;
  const program = gl.createProgram();
  for (const [kind, source] of /** @type {const} */ ([
    [gl.VERTEX_SHADER, VERTEX],
    [gl.FRAGMENT_SHADER, FRAGMENT],
  ])) {
    const shader = /** @type {WebGLShader} */ (gl.createShader(kind));
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  const uniform = Object.fromEntries(
    ["center", "scale", "diameter", "largest", "ink"].map((name) => [name, gl.getUniformLocation(program, name)]),
  );
  const attributes = [
    [2, gl.FLOAT],
    [4, gl.UNSIGNED_BYTE],
    [1, gl.FLOAT],
    [1, gl.UNSIGNED_BYTE],
  ].map(([width, type], place) => {
    const buffer = gl.createBuffer();
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.enableVertexAttribArray(place);
    gl.vertexAttribPointer(place, width, type, width === 4, 0, 0);
    return { buffer, held: /** @type {ArrayBufferView | null} */ (null) };
  });

  return {
    draw({ dots, spots, camera, size, diameter, isDark }) {
      resize(canvas, size);
      gl.viewport(0, 0, canvas.width, canvas.height);
      for (const [place, array] of [spots, dots.colors, dots.sizes, dots.shapes].entries()) {
        if (attributes[place].held === array) continue;
        attributes[place].held = array;
        gl.bindBuffer(gl.ARRAY_BUFFER, attributes[place].buffer);
        gl.bufferData(gl.ARRAY_BUFFER, array, gl.DYNAMIC_DRAW);
      }
      gl.uniform2f(uniform.center, camera.x, camera.y);
      gl.uniform2f(uniform.scale, (2 * camera.zoom) / size.width, (-2 * camera.zoom) / size.height);
      gl.uniform1f(uniform.diameter, diameter * devicePixelRatio);
      gl.uniform1f(uniform.largest, MAX_DIAMETER * devicePixelRatio);
      gl.uniform1f(uniform.ink, isDark ? 0.95 : 0.13);
      gl.clear(gl.COLOR_BUFFER_BIT);
      gl.drawArrays(gl.POINTS, 0, dots.nodes.length);
    },
    // A browser allows few contexts, and is slow to collect dropped ones.
    destroy: () => gl.isContextLost() || gl.getExtension("WEBGL_lose_context")?.loseContext(),
  };
}
