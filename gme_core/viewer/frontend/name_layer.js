// The names on a map. As in an atlas, the clusters' show from afar, then those of the finer level, then the nodes' own.

import { css, paletteColor } from "./colors.js";
import { element, shortened, svgElement } from "./dom.js";
import * as rules from "./drawing_rules.js";
import { clamp, filtered, patchesOf, toScreen } from "./geometry.js";
import { changes, memo } from "./memo.js";
import { gap, placed, spotsAround } from "./placement.js";
import { nameOf } from "./scene.js";
import { paint, spelled } from "./svg_pen.js";

/** @typedef {{classes: import("./scene.js").Classes, patches: import("./geometry.js").Patch[]}} Level */

const STYLES = {
  group: { size: 13, weight: 600 },
  subgroup: { size: 12, weight: 600 },
  hub: { size: 11.5, weight: 600 },
  node: { size: 11, weight: 400 },
};
const MAX_NAMED = 1200; // nodes in view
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

  /** The members of the group whose name lies at a spot. @param {import("./geometry.js").Point} spot */
  groupAt([x, y]) {
    return this.shown.find((name) => name.has && gap(name, { x, y, radius: 0 }) <= 0)?.has;
  }

  /** @param {import("./map_pane.js").Picture} picture @param {Level | null} groups @param {Level | null} subgroups */
  #place(picture, groups, subgroups) {
    const { nodes, positions, camera, size, theme, radiusOf } = picture;
    const [visible, { litMask, marked }] = [picture.visible(), this.map.viewer];
    const lit = litMask && filtered(visible, (node) => litMask[node]);
    const isCrowd = visible.length > rules.MAX_UNCROWDED;
    const markOf = (/** @type {number} */ node) => {
      const [x, y] = toScreen(positions[2 * node], positions[2 * node + 1], camera, size);
      return { x, y, radius: radiusOf(node) };
    };
    /** A hub's name would never find a clear spot among its own small neighbours. @param {number} node @param {"hub" | "node"} kind */
    const nodeName = (node, kind) => {
      const text = shortened(nameOf(nodes, node), rules.NODE_LETTERS);
      const [name, owner] = [this.#measured(text, kind, theme, 0), markOf(node)];
      // In a crowd a name stands off, so that its leader shows.
      const spots = spotsAround(owner, name.width, name.height, kind === "hub" ? rules.LEADER_STEPS : Number(isCrowd));
      return { ...name, owner, spots: spots.slice(isCrowd ? 4 : 0), mayCover: isCrowd || kind === "hub" };
    };
    const areNumbers = visible.subarray(0, 20).every((node) => /^\d+$/.test(nameOf(nodes, node)));
    const showsNodes = visible.length <= (areNumbers ? rules.MAX_NUMBERED : MAX_NAMED);
    const first =
      marked && marked.length <= MAX_LIT ? [...new Set([...marked, ...(lit?.subarray(0, MAX_LIT) ?? [])])] : [];
    // In a crowd, the further in, the more names.
    const room = isCrowd ? clamp(12 * (camera.zoom - 1), 0, 60) : rules.MAX_UNCROWDED;
    const candidates = lit && !first.length ? lit : visible;
    const others = showsNodes || (!areNumbers && camera.zoom > 2.5) ? [...candidates.subarray(0, room)] : [];
    const hasHubs = picture.frame.weights && nodes.edges && (showsNodes || !areNumbers) && picture.frame.draft !== 0;
    const share = Math.max((lit ?? visible).length / rules.NODES_A_HUB, 1);
    const most = Math.min(isCrowd ? rules.MAX_HUBS_IN_CROWD : rules.MAX_HUBS, share);
    const hubs = first.length ? first.slice(0, hasHubs ? most : 1) : [...candidates.subarray(0, hasHubs ? most : 0)];

    const coarse = this.#groupNames(groups, "group", picture, theme);
    const finer = this.#groupNames(subgroups, "subgroup", picture, theme);
    const leading = hubs.map((node) => nodeName(node, "hub"));
    const names = [
      // From afar, the clusters matter more than any one node that is not selected.
      ...(isCrowd && !first.length ? [...coarse, ...leading] : [...leading, ...coarse]),
      ...first.slice(hubs.length).map((node) => nodeName(node, "node")),
      ...finer.filter(({ text }) => !coarse.some((name) => name.text === text)),
      ...others.filter((node) => !first.includes(node) && !hubs.includes(node)).map((node) => nodeName(node, "node")),
    ];
    // In a crowd without hubs, no dot matters more than a name.
    const marks = Array.from(visible.subarray(0, isCrowd && !hasHubs ? 0 : rules.MAX_UNCROWDED), markOf);
    const buttons = { x: size.width, y: size.height, width: 310 * theme.scale, height: 54 * theme.scale };
    this.shown = placed(names, marks, size, [buttons], isCrowd);
    drawLeaders(svgElement("svg", this.root, size), this.shown, theme);
    for (const { text, kind, x, y, color } of this.shown) {
      const className = `gme-name gme-${kind === "hub" ? "node" : kind}`;
      const { style } = element("span", className, this.root, { textContent: text });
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
   * @param {import("./colors.js").Theme} theme
   * @returns {import("./placement.js").Name[]}
   */
  #groupNames(level, kind, { camera, size }, theme) {
    if (!level) return [];
    const { classes, patches } = level;
    const extent = Math.min(size.width, size.height);
    const inView = patches
      .map((patch) => ({ ...patch, spot: toScreen(patch.x, patch.y, camera, size), reach: patch.radius * camera.zoom }))
      .filter(({ spot: [x, y] }) => x > 0 && y > 0 && x < size.width && y < size.height)
      .filter(
        ({ code, reach }) => classes.colors[code] >= 0 && reach < 0.5 * extent && (kind === "group" || reach > 22),
      );
    const room = Math.round(extent / rules.PIXELS_A_GROUP);
    // Where not all can be named, the names of minor groups would only hide the major ones.
    const least = inView.length > room ? (rules.MINOR_GROUP * inView[0].count) / camera.zoom : 0;
    return inView
      .filter(({ count }, place) => place < room && count >= least)
      .map(({ code, spot: [x, y], reach }) => {
        const text = shortened(classes.names[code], extent < 400 ? 20 : rules.GROUP_LETTERS);
        const name = this.#measured(text, kind, theme, 12);
        const inward = clamp(x, name.width / 2, size.width - name.width / 2);
        const around = (/** @type {number} */ radius, rings = 0) =>
          spotsAround({ x: inward, y, radius }, name.width, name.height, rings);
        // A name in the middle would hide a small group, so there it goes beside it.
        const inner =
          reach < rules.SMALL_GROUP
            ? []
            : [/** @type {[number, number]} */ ([inward, y]), ...around(reach / 2), ...around(reach)];
        return {
          ...name,
          owner: { x, y, radius: reach },
          spots: [...inner, ...around(1.5 * reach, kind === "group" && inView.length <= room ? rules.LEADER_STEPS : 1)],
          mayCover: true,
          has: (/** @type {number} */ node) => classes.codes[node] === code,
          color: kind === "group" ? css(paletteColor(classes.colors[code], theme)) : "",
        };
      });
  }
}

/** A node's leader ends in a pin. @param {Element} svg @param {import("./placement.js").Placed[]} names @param {import("./colors.js").Theme} theme */
export function drawLeaders(svg, names, theme) {
  const parent = svgElement("g", svg, { "stroke-linecap": "round" });
  for (const { leader, owner, color, has } of names) {
    if (!leader) continue;
    const [start, stroke] = [`M${spelled(owner.x, owner.y)}`, paint("stroke", color || theme.ink, 0.85)];
    svgElement("path", parent, { d: `${start}L${spelled(...leader)}`, ...stroke, "stroke-width": has ? 1.5 : 0.9 });
    if (!has) svgElement("path", parent, { d: `${start}h0.01`, ...stroke, "stroke-width": 3.5 });
  }
}

/** @param {import("./placement.js").Name["kind"]} kind @param {import("./colors.js").Theme} theme */
export function fontOf(kind, theme) {
  return `${kind === "subgroup" ? "italic " : ""}${STYLES[kind].weight} ${STYLES[kind].size * theme.scale}px/1.15 ${theme.font}`;
}
