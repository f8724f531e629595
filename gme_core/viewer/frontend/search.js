// Finding nodes by id or name, in any letter case and with or without accents.

import { filtered } from "./geometry.js";
import { memo } from "./memo.js";

// Letters that Unicode does not take apart. gme_core/analysis/inspection.py has the same.
/** @type {Record<string, string>} */
const PLAIN = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ð: "d", þ: "th", ı: "i", ς: "σ" };
const FOLDED = new RegExp(`[\u0300-\u036f]|[${Object.keys(PLAIN).join("")}]`, "g");

/** @param {string} text */
function plain(text) {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(FOLDED, (letter) => PLAIN[letter] ?? "");
}

export class Search {
  #lowered = memo((/** @type {import("./scene.js").Nodes} */ { ids, names }) =>
    [ids, names ?? []].map((texts) => texts.map(plain)),
  );

  /** The nodes whose id or name contains `text`, and the best of those: whose id or name is `text`, if any. @param {import("./scene.js").Nodes} nodes @param {Uint32Array} among @param {string} text */
  find(nodes, among, text) {
    const [[ids, names], wanted] = [this.#lowered(nodes), plain(text)];
    const all = filtered(among.slice().sort(), (node) => ids[node].includes(wanted) || names[node]?.includes(wanted));
    const exact = filtered(all, (node) => nodes.ids[node] === text);
    const named = filtered(all, (node) => nodes.names?.[node] === text);
    const whole = filtered(all, (node) => ids[node] === wanted || names[node] === wanted);
    return { all, best: [exact, named, whole].find((found) => found.length) ?? all };
  }
}
