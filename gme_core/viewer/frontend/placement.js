// Placing names so that none overlaps another, and none can be taken for a neighbour's.

import { CLEARANCE, CROSSING, LEADER_STEP } from "./drawing_rules.js";
import { clamp } from "./geometry.js";

/**
 * @typedef {import("./geometry.js").Point} Point
 * @typedef {{x: number, y: number, width: number, height: number}} Box  x and y are its middle.
 * @typedef {{x: number, y: number, radius: number}} Mark
 *
 * @typedef {object} Name
 * @property {string} text
 * @property {"group" | "subgroup" | "hub" | "node"} kind
 * @property {number} width
 * @property {number} height
 * @property {Mark} owner  The dot that it names, or the thick of its group.
 * @property {Point[]} spots  Where it may go, best first.
 * @property {boolean} mayCover  Whether it takes the spot that hides the least if none is clear of other dots.
 * @property {string} [color]
 * @property {(node: number) => boolean} [has]  The members of its group.
 *
 * @typedef {Name & Box & {leader: Point | null}} Placed  A line runs from `leader` to the owner.
 */

/** @param {Box} a @param {Box} b */
export function overlap(a, b) {
  return 2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;
}

/** From a box to a mark's rim; negative if they overlap. @param {Box} box @param {Mark} mark */
export function gap({ x, y, width, height }, mark) {
  const across = Math.max(Math.abs(mark.x - x) - width / 2, 0);
  const up = Math.max(Math.abs(mark.y - y) - height / 2, 0);
  return Math.sqrt(across * across + up * up) - mark.radius;
}

/**
 * `names` come most important first, and one that finds no room is left out. One that stands off from its owner, or
 * near another dot, gets a leader; so do all in a crowd, of which `marks` are only the largest.
 * @param {Name[]} names @param {Mark[]} marks @param {import("./geometry.js").Size} size @param {Box[]} reserved
 */
export function placed(names, marks, size, reserved = [], isCrowd = false) {
  /** @type {Placed[]} */
  const shown = [];
  const taken = [...reserved];
  const isFree = (/** @type {Box} */ box) =>
    box.x >= box.width / 2 &&
    box.y >= box.height / 2 &&
    box.x + box.width / 2 <= size.width &&
    box.y + box.height / 2 <= size.height &&
    !taken.some((other) => overlap(box, other));
  for (const name of names) {
    const { owner, width, height } = name;
    // The name of a dot that another name hides would seem to be a neighbour's.
    if (!name.mayCover && shown.some((other) => gap(other, { ...owner, radius: 0 }) < 1)) continue;
    let [best, least] = [/** @type {Placed | null} */ (null), Infinity];
    for (const [x, y] of name.spots) {
      const box = { x, y, width, height };
      if (!isFree(box)) continue;
      const hidden = coverage(marks, owner, (mark) => gap(box, mark) < CLEARANCE);
      const distance = Math.max(gap(box, owner), 0);
      if (hidden + distance >= least || (hidden && !name.mayCover)) continue;
      const isPlain = distance < CLEARANCE && (name.has || !(hidden || isCrowd));
      /** @type {Point} */
      const rim = [clamp(owner.x, x - width / 2, x + width / 2), clamp(owner.y, y - height / 2, y + height / 2)];
      const own = { ...name, x, y, leader: isPlain ? null : rim };
      const steps = trail(own);
      const meets = (/** @type {Box[]} */ boxes) => steps.some((step) => boxes.some((other) => overlap(step, other)));
      // A group can do without its leader, since its colour tells too.
      if (meets(shown) && !name.has) continue;
      if (meets(shown)) own.leader = null;
      // A leader across the middle of another dot might seem to end there.
      const crossed = coverage(marks, owner, (mark) => steps.some((step) => gap(step, mark) < -mark.radius / 2));
      const cost = hidden + distance + crossed + CROSSING * [taken, shown].filter(meets).length;
      if (cost < least) [best, least] = [own, cost];
    }
    if (!best) continue;
    shown.push(best);
    taken.push(best, ...trail(best));
  }
  return shown;
}

/** How much of the dots, the owner aside, is touched. @param {Mark[]} marks @param {Mark} owner @param {(mark: Mark) => boolean} touches */
function coverage(marks, { x, y }, touches) {
  return marks.reduce((sum, mark) => sum + (touches(mark) && (mark.x !== x || mark.y !== y) ? mark.radius ** 2 : 0), 0);
}

/** Small boxes along a name's leader, which no other name may cover. @param {Placed} name @returns {Box[]} */
function trail({ leader, owner }) {
  if (!leader) return [];
  const [across, up] = [leader[0] - owner.x, leader[1] - owner.y];
  const length = Math.ceil(Math.hypot(across, up) / 4);
  return Array.from({ length }, (_, i) => ({
    x: owner.x + (across * i) / length,
    y: owner.y + (up * i) / length,
    width: 4,
    height: 4,
  }));
}

/**
 * Above, below, right and left of a mark; then `rings` of eight spots further out.
 * @param {Mark} mark @param {number} width @param {number} height @returns {Point[]}
 */
export function spotsAround({ x, y, radius }, width, height, rings = 0) {
  const directions = [0, 0, 1, -1, 1, -1, 1, -1].map((across, i) => [across, [-1, 1, 0, 0, -1, -1, 1, 1][i]]);
  return Array.from({ length: rings + 1 }).flatMap((_, ring) =>
    directions.slice(0, ring ? 8 : 4).map(([across, up]) => {
      const reach = (radius + 0.5 + ring * LEADER_STEP) / Math.hypot(across, up);
      return /** @type {Point} */ ([x + across * (reach + width / 2), y + up * (reach + height / 2)]);
    }),
  );
}
