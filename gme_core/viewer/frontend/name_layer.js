// The names on a map. As in an atlas, the clusters' show from afar, then those of the finer level, then the nodes' own.

import { css, paletteColor } from "./colors.js";
import { element, shortened } from "./dom.js";
import { clamp, filtered, patchesOf, toScreen } from "./geometry.js";
import { changes, memo } from "./memo.js";
import { placed, spotsAround } from "./placement.js";
import { nameOf } from "./scene.js";

/** @typedef {{classes: import("./scene.js").Classes, patches: import("./geometry.js").Patch[]}} Level */

const STYLES = {
  group: { size: 13, weight: 600 },
  subgroup: { size: 12, weight: 600 },
  node: { size: 11, weight: 400 },
};
const MAX_GROUPS = 36;
const MAX_OBSTACLES = 400;
const MAX_IN_VIEW = { named: 1200, numbered: 60 };
const NUMBERED = /^Cluster (?=\d+$)/; // on the map, its number says as much
const MAX_HUBS = 15;
const MAX_LIT = 40;
const MAX_PATCHES = 300;

export class NameLayer {
  /** @type {ReturnType<typeof placed>} */
  shown = [];
  #changed = changes();
  #patches = { groups: memo(patchesOf), subgroups: memo(patchesOf) };

  /** @param {import("./map_pane.js").MapPane} map */
  constructor(map) {
    this.map = map;
    this.root = element("div", "gme-names", map.surface);
    this.ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  }

  /** @param {import("./map_pane.js").Picture} picture @param {boolean} mayShow */
  draw(picture, mayShow) {
    const { mapState, viewer } = this.map;
    const [{ frame, positions, camera }, { coloring, order }] = [picture, mapState];
    const shows = mayShow && mapState.look.names;
    if (!this.#changed(shows && picture, coloring, viewer.litMask, mapState.step)) return;
    this.root.replaceChildren();
    this.shown = [];
    if (!shows) return;
    const own = coloring && "codes" in coloring && coloring.captioned && coloring.names.length > 1 ? coloring : null;
    const classes = mapState.step === null && frame.draft !== 0 ? own : null;
    const finer = coloring === frame.clusters && frame.draft !== 0 && camera.zoom > 1.5 ? frame.finer : null;
    this.#place(
      picture,
      classes && { classes, patches: this.#patches.groups(order, positions, classes.codes, MAX_PATCHES) },
      finer && { classes: finer, patches: this.#patches.subgroups(order, positions, finer.codes, MAX_PATCHES) },
    );
  }

  /** @param {import("./map_pane.js").Picture} picture @param {Level | null} groups @param {Level | null} subgroups */
  #place(picture, groups, subgroups) {
    const { nodes, positions, camera, size, theme, radiusOf } = picture;
    const [visible, { litMask, marked }] = [picture.visible(), this.map.viewer];
    const lit = litMask && filtered(visible, (node) => litMask[node]);
    const spotOf = (/** @type {number} */ node) => toScreen(positions[2 * node], positions[2 * node + 1], camera, size);
    const isCrowd = visible.length > MAX_OBSTACLES;
    const nodeName = (/** @type {number} */ node, mayCover = isCrowd) => {
      const name = this.#measured(shortened(nameOf(nodes, node), 26), "node", theme, isCrowd ? 10 : 0);
      return { ...name, mayCover, spots: spotsAround(spotOf(node), radiusOf(node), name.width, name.height) };
    };
    const areNumbers = visible.subarray(0, 20).every((node) => /^\d+$/.test(nameOf(nodes, node)));
    const showsNodes = visible.length <= MAX_IN_VIEW[areNumbers ? "numbered" : "named"];
    const first =
      marked && marked.length <= MAX_LIT ? [...new Set([...marked, ...(lit?.subarray(0, MAX_LIT) ?? [])])] : [];
    // In a crowd, the further in, the more names.
    const room = isCrowd ? Math.min(12 * (camera.zoom - 1), 60) : MAX_OBSTACLES;
    const candidates = lit && !first.length ? lit : visible;
    const others =
      showsNodes || (!areNumbers && camera.zoom > 2.5) ? [...candidates.subarray(0, Math.max(room, 0))] : [];

    // A hub's name would never find a spot among its own small neighbours.
    const isWeighed = picture.frame.weights && nodes.edges && !first.length;
    const hubs = isWeighed ? others.slice(0, Math.min(MAX_HUBS, visible.length / 10)) : [];

    const coarse = this.#groupNames(groups, "group", picture, theme, isCrowd);
    const finer = this.#groupNames(subgroups, "subgroup", picture, theme, isCrowd);
    const names = [
      ...first.slice(0, 1).map((node) => nodeName(node, true)),
      ...hubs.map((node) => nodeName(node, true)),
      ...coarse,
      ...first.slice(1).map((node) => nodeName(node)),
      ...finer.filter(({ text }) => !coarse.some((name) => name.text === text)),
      ...others.filter((node) => !first.includes(node) && !hubs.includes(node)).map((node) => nodeName(node)),
    ];
    const marks = Array.from(isCrowd ? [] : visible, (node) => {
      const [[x, y], width] = [spotOf(node), 1.6 * radiusOf(node)];
      return { x, y, width, height: width };
    });
    const buttons = { x: size.width, y: size.height, width: 310 * theme.scale, height: 54 * theme.scale };
    this.shown = placed(names, marks, size, [buttons]);
    for (const { text, kind, x, y, color } of this.shown) {
      const { style } = element("span", `gme-name gme-${kind}`, this.root, { textContent: text });
      Object.assign(style, { left: `${x}px`, top: `${y}px`, font: fontOf(kind, theme), borderColor: color ?? "" });
    }
  }

  /** @param {string} text @param {import("./placement.js").Name["kind"]} kind @param {import("./colors.js").Theme} theme @param {number} padding */
  #measured(text, kind, theme, padding) {
    this.ruler.font = fontOf(kind, theme);
    const height = 1.15 * STYLES[kind].size * theme.scale;
    return { text, kind, width: this.ruler.measureText(text).width + 3 + padding, height: height + 0.5 + padding / 2 };
  }

  /**
   * @param {Level | null} level @param {"group" | "subgroup"} kind @param {import("./edges.js").Viewport} viewport
   * @param {import("./colors.js").Theme} theme @param {boolean} isCrowd
   * @returns {import("./placement.js").Name[]}
   */
  #groupNames(level, kind, { camera, size }, theme, isCrowd) {
    if (!level) return [];
    const { classes, patches } = level;
    const extent = Math.min(size.width, size.height);
    return patches
      .map((patch) => ({ ...patch, spot: toScreen(patch.x, patch.y, camera, size), reach: patch.radius * camera.zoom }))
      .filter(({ spot: [x, y] }) => x > 0 && y > 0 && x < size.width && y < size.height)
      .filter(
        ({ code, reach }) => classes.colors[code] >= 0 && reach < 0.5 * extent && (kind === "group" || reach > 22),
      )
      .slice(0, Math.round((MAX_GROUPS * extent) / 700))
      .map(({ code, spot, reach }) => {
        const name = this.#measured(
          shortened(classes.names[code].replace(NUMBERED, ""), extent < 400 ? 20 : 40),
          kind,
          theme,
          12,
        );
        const middle = /** @type {import("./geometry.js").Point} */ ([
          clamp(spot[0], name.width / 2, size.width - name.width / 2),
          spot[1],
        ]);
        const around = (/** @type {number} */ radius) =>
          spotsAround(middle, radius, name.width, name.height).slice(0, isCrowd ? 2 : 4);
        // A name in the middle would hide a small group, so there it goes beside it.
        const spots =
          reach < 18
            ? [...around(1.5 * reach + 2), middle]
            : [middle, ...(isCrowd ? [0.5, 1] : [0.5, 1, 1.5]).flatMap((share) => around(share * reach))];
        return {
          ...name,
          spots,
          mayCover: true,
          color: kind === "group" ? css(paletteColor(classes.colors[code], theme)) : "",
        };
      });
  }
}

/** @param {import("./placement.js").Name["kind"]} kind @param {import("./colors.js").Theme} theme */
export function fontOf(kind, theme) {
  return `${kind === "subgroup" ? "italic " : ""}${STYLES[kind].weight} ${STYLES[kind].size * theme.scale}px/1.15 ${theme.font}`;
}
