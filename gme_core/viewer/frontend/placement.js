// Placing names so that none overlaps another, and none can be taken for a neighbour's.

import { CLEARANCE, CROSSING, LEADER_STEP, NAME_SPACE, PEER } from "./drawing_rules.js";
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

const DIRECTIONS = [0, 0, 1, -1, 1, -1, 1, -1].map((across, i) => [across, [-1, 1, 0, 0, -1, -1, 1, 1][i]]);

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
  for (const name of names) {
    // The name of a dot that another name hides would seem to be a neighbour's.
    const middle = { x: name.owner.x, y: name.owner.y, width: 2, height: 2 };
    if (!name.mayCover && shown.some((other) => overlap(other, middle))) continue;
    // This runs for each step of a pan, so only what is within the name's reach is looked at.
    const reach = reachOf(name);
    const dots = marks.filter((mark) => gap(reach, mark) < CLEARANCE && (mark.x !== middle.x || mark.y !== middle.y));
    const [boxes, texts] = [taken, shown].map((some) => some.filter((other) => overlap(reach, other)));
    const best = bestSpot(name, size, dots, boxes, texts, isCrowd);
    if (!best) continue;
    shown.push(best);
    taken.push({ x: best.x, y: best.y, width: best.width + 2 * NAME_SPACE, height: best.height }, ...trail(best));
  }
  return shown;
}

/** A box around all that a name or its leader may touch. @param {Name} name @returns {Box} */
function reachOf({ owner: { x, y }, spots, width, height }) {
  let [across, up] = [0, 0];
  for (const spot of spots) {
    across = Math.max(across, Math.abs(spot[0] - x));
    up = Math.max(up, Math.abs(spot[1] - y));
  }
  return { x, y, width: 2 * across + width, height: 2 * up + height };
}

/**
 * The free one that is nearest and hides least.
 * @param {Name} name @param {import("./geometry.js").Size} size @param {Mark[]} dots  Those of other nodes.
 * @param {Box[]} taken @param {Box[]} texts @param {boolean} isCrowd @returns {Placed | null}
 */
function bestSpot(name, size, dots, taken, texts, isCrowd) {
  const { owner, width, height } = name;
  let [best, least] = [/** @type {{x: number, y: number, leader: Point | null} | null} */ (null), Infinity];
  for (const [x, y] of name.spots) {
    const box = { x, y, width, height };
    const distance = Math.max(gap(box, owner), 0);
    const isInside = x >= width / 2 && y >= height / 2 && x + width / 2 <= size.width && y + height / 2 <= size.height;
    if (distance >= least || !isInside || taken.some((other) => overlap(box, other))) continue;
    const hidden = coverage(dots, (mark) => gap(box, mark) < CLEARANCE);
    if (hidden + distance >= least || (hidden && !name.mayCover)) continue;
    if (!name.has && !isCrowd && dots.some((mark) => mark.radius > PEER * owner.radius && gap(box, mark) < 0)) continue;
    const isPlain = distance < CLEARANCE && (name.has || !(hidden || isCrowd));
    /** @type {Point} */
    const rim = [clamp(owner.x, x - width / 2, x + width / 2), clamp(owner.y, y - height / 2, y + height / 2)];
    const steps = trail({ owner, leader: isPlain ? null : rim });
    const meets = (/** @type {Box[]} */ boxes) => steps.some((step) => boxes.some((other) => overlap(step, other)));
    // A group can do without its leader, since its colour tells too.
    const isBlocked = meets(texts);
    if (isBlocked && !name.has) continue;
    // A leader across the middle of another dot might seem to end there.
    const crossed = coverage(dots, (mark) => steps.some((step) => gap(step, mark) < -mark.radius / 2));
    const cost = hidden + distance + crossed + CROSSING * (isBlocked ? 2 : Number(meets(taken)));
    if (cost < least) [best, least] = [{ x, y, leader: isPlain || isBlocked ? null : rim }, cost];
  }
  return best && { ...name, ...best };
}

/** @param {Mark[]} dots @param {(mark: Mark) => boolean} touches */
function coverage(dots, touches) {
  return dots.reduce((sum, mark) => sum + (touches(mark) ? mark.radius * mark.radius : 0), 0);
}

/** Small boxes along a name's leader, which no other name may cover. @param {Pick<Placed, "leader" | "owner">} name @returns {Box[]} */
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
  return Array.from({ length: rings + 1 }).flatMap((_, ring) =>
    DIRECTIONS.slice(0, ring ? 8 : 4).map(([across, up]) => {
      const reach = (radius + 0.5 + ring * LEADER_STEP) / Math.hypot(across, up);
      return /** @type {Point} */ ([x + across * (reach + width / 2), y + up * (reach + height / 2)]);
    }),
  );
}
