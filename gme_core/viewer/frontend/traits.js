// What sets groups of nodes apart from the rest. The effect is that of gme_core/analysis/profiles.py.

import { rounded } from "./dom.js";
import { clamp } from "./geometry.js";
import { formsGroups } from "./scene.js";

/**
 * @typedef {{effect: number, inside: number, outside: number, spread: number}} Contrast
 * @typedef {{key: string, title: string, isShare: boolean, groups: Contrast[]}} Trait
 */

const LEAST_EFFECT = 0.1;
const MAX_CELLS = 4_000_000; // a label's categories times the groups

/**
 * The traits that tell of any of `count` groups. A node of a higher code belongs to everyone's rest.
 * @param {import("./scene.js").Nodes} nodes @param {import("./geometry.js").NodeList} present
 * @param {ArrayLike<number>} codes @param {number} count
 */
export function traitsOf(nodes, present, codes, count) {
  const groupOf = new Int32Array(nodes.ids.length).fill(-1);
  const [sizes, known, sums, squares] = [0, 1, 2, 3].map(() => new Float64Array(count + 1));
  for (const node of present) {
    groupOf[node] = Math.min(codes[node], count);
    sizes[groupOf[node]] += 1;
  }
  /** @type {Trait[]} */
  const traits = [];
  const add = (/** @type {number} */ node, /** @type {number} */ value) => {
    if (groupOf[node] < 0 || Number.isNaN(value)) return;
    known[groupOf[node]] += 1;
    sums[groupOf[node]] += value;
    squares[groupOf[node]] += value * value;
  };
  /** @param {string} key @param {string} title @param {boolean} isShare */
  const finish = (key, title, isShare, counts = sizes, shift = 0) => {
    const [all, sum, square] = [counts, sums, squares].map((each) => each.reduce((so, value) => so + value));
    const groups = Array.from({ length: count }, (_, group) => {
      const [own, rest] = [counts[group], all - counts[group]];
      const [inside, outside] = [sums[group] / own, (sum - sums[group]) / rest];
      const spread = Math.sqrt(
        (squares[group] / own + (square - squares[group]) / rest) / 2 - (inside + outside) ** 2 / 4,
      );
      const effect = spread > 1e-6 * Math.abs(inside) ? (inside - outside) / 2 / spread : 0;
      return { effect, inside: inside + shift, outside: outside + shift, spread };
    });
    const trait = { key, title, isShare, groups };
    if (groups.some((_, group) => strength(trait, group) >= LEAST_EFFECT)) traits.push(trait);
    for (const each of [known, sums, squares]) each.fill(0);
  };
  for (const column of [...nodes.features, ...nodes.labels]) {
    if ("values" in column) {
      const [low, high] = column.ends;
      for (let node = 0; node < groupOf.length; node++) add(node, clamp(column.values[node], low, high) - low);
      finish(column.key, column.title, false, known, low);
    } else if (formsGroups(column) && column.names.length * count <= MAX_CELLS) {
      const cells = new Uint32Array(column.names.length * (count + 1));
      for (const node of present) cells[column.codes[node] * (count + 1) + groupOf[node]] += 1;
      for (const [code, name] of column.names.entries()) {
        if (column.colors[code] < 0) continue;
        for (const each of [sums, squares]) each.set(cells.subarray(code * (count + 1), (code + 1) * (count + 1)));
        finish(column.key, `${name} (${column.title})`, true);
      }
    }
  }
  const { terms } = nodes;
  for (const [term, title] of terms?.names.entries() ?? []) {
    for (let entry = terms?.starts[term] ?? 0; terms && entry < terms.starts[term + 1]; entry++)
      add(terms.nodes[entry], terms.values?.[entry] ?? 1);
    finish(`feature:${title}`, title, !terms?.values);
  }
  return traits;
}

/** A category or a word that a group lacks says less than those that it has instead. @param {Trait} trait @param {number} group */
function strength({ isShare, groups }, group) {
  return isShare ? groups[group].effect : Math.abs(groups[group].effect);
}

/** @param {Trait[]} traits @param {number} group @param {number} most */
export function strongest(traits, group, most) {
  return traits
    .filter((trait) => strength(trait, group) >= LEAST_EFFECT)
    .sort((one, other) => strength(other, group) - strength(one, group))
    .slice(0, most);
}

/** A mean or a share. @param {Trait} trait @param {number} value */
export function figureOf({ isShare }, value) {
  if (Number.isNaN(value)) return "";
  return isShare ? `${Math.round(100 * value)}%` : rounded(Math.abs(value) < 1 ? Number(value.toFixed(3)) + 0 : value);
}
