// Finding nodes by id or name, in any letter case.

import { filtered } from "./geometry.js";
import { memo } from "./memo.js";

export class Search {
  #lowered = memo((/** @type {import("./scene.js").Nodes} */ { ids, names }) =>
    [ids, names ?? []].map((texts) => texts.map((text) => text.toLowerCase())),
  );

  /** The nodes whose id or name contains `text`, and the best of those: whose id or name is `text`, if any. @param {import("./scene.js").Nodes} nodes @param {Uint32Array} among @param {string} text */
  find(nodes, among, text) {
    const [[ids, names], wanted] = [this.#lowered(nodes), text.toLowerCase()];
    const all = filtered(among.slice().sort(), (node) => ids[node].includes(wanted) || names[node]?.includes(wanted));
    const exact = filtered(all, (node) => nodes.ids[node] === text);
    const whole = filtered(all, (node) => ids[node] === wanted || names[node] === wanted);
    return { all, best: [exact, whole].find((found) => found.length) ?? all };
  }
}
