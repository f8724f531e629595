// Colours as the 32-bit words that WebGL and ImageData take: red in the lowest byte, and opacity in the highest.

/** @typedef {{isDark: boolean, ink: string, font: string, scale: number, gray: number, palette: number[]}} Theme */

const VIRIDIS = ["#440154", "#46327E", "#365C8D", "#277F8E", "#1FA187", "#4AC16D", "#A0DA39", "#FDE725"].map(parsed);
const WHITE = parsed("#FFFFFF");
export const GRAY = 255; // in place of a palette index

/** @param {string} hex */
export function parsed(hex) {
  const [red, green, blue] = [1, 3, 5].map((start) => Number.parseInt(hex.slice(start, start + 2), 16));
  return (0xff000000 | (blue << 16) | (green << 8) | red) >>> 0;
}

/** @param {number} color */
export function css(color) {
  return `rgb(${color & 255} ${(color >> 8) & 255} ${(color >> 16) & 255})`;
}

/** @param {number} from @param {number} to @param {number} share */
export function mixed(from, to, share) {
  let color = 0;
  for (let shift = 0; shift < 32; shift += 8) {
    color |= Math.round((1 - share) * ((from >>> shift) & 255) + share * ((to >>> shift) & 255)) << shift;
  }
  return color >>> 0;
}

/** @param {number} color @param {number} opacity */
export function faded(color, opacity) {
  return ((color & 0xffffff) | (Math.round(255 * opacity) << 24)) >>> 0;
}

/** @param {number} red @param {number} green @param {number} blue */
function brightness(red, green, blue) {
  return (0.3 * red + 0.59 * green + 0.11 * blue) / 255;
}

/** The darkest colours would vanish on a dark page. @param {number} color @param {boolean} isDark */
function visible(color, isDark) {
  const own = brightness(color & 255, (color >> 8) & 255, (color >> 16) & 255);
  return isDark && own < 0.42 ? mixed(color, WHITE, (0.42 - own) / (1 - own)) : color;
}

/** @param {string} ink  The colour of the text around. @param {string} font @param {string} fontSize @param {string[]} palette @returns {Theme} */
export function themeOf(ink, font, fontSize, palette) {
  const [red, green, blue] = (ink.match(/[\d.]+/g) ?? []).map(Number);
  const isDark = brightness(red, green, blue) > 0.5;
  const scale = Math.max(Number.parseFloat(fontSize) / 13 || 1, 1);
  const gray = parsed(isDark ? "#6B7380" : "#A9B0BA");
  return { isDark, ink, font, scale, gray, palette: palette.map((hex) => visible(parsed(hex), isDark)) };
}

/** @param {number} index  −1 is grey. @param {Theme} theme */
export function paletteColor(index, theme) {
  return index < 0 ? theme.gray : theme.palette[index % theme.palette.length];
}

/** @param {number} share  From 0 to 1. @param {Theme} theme */
export function rampColor(share, theme) {
  const position = Math.min(Math.max(share, 0), 1) * (VIRIDIS.length - 1);
  const low = Math.min(Math.floor(position), VIRIDIS.length - 2);
  return visible(mixed(VIRIDIS[low], VIRIDIS[low + 1], position - low), theme.isDark);
}

/** A function from a node to its colour. @param {import("./scene.js").Coloring | null} coloring @param {Theme} theme */
export function colorsBy(coloring, theme) {
  if (!coloring) return () => theme.gray;
  if ("codes" in coloring) {
    const colors = coloring.colors.map((index) => paletteColor(index, theme));
    return (/** @type {number} */ node) => colors[coloring.codes[node]];
  }
  const ramp = Array.from({ length: 64 }, (_, step) => rampColor(step / 63, theme));
  const [low, high] = coloring.ends;
  return (/** @type {number} */ node) => {
    const share = (coloring.values[node] - low) / (high - low || 1);
    return Number.isNaN(share) ? theme.gray : ramp[Math.round(63 * Math.min(Math.max(share, 0), 1))];
  };
}

/** The same for a step of an animation, in which undecided nodes are pale. @param {import("./scene.js").Step} step @param {Theme} theme */
export function colorsAt({ colors, shares }, theme) {
  return (/** @type {number} */ node) => {
    const color = paletteColor(colors[node] === GRAY ? -1 : colors[node], theme);
    return shares ? mixed(theme.gray, color, 0.3 + (0.7 * shares[node]) / 255) : color;
  };
}
