// Search, and the choices of how the maps look. None of them needs the host.

import { element, grouped } from "./dom.js";
import { changes } from "./memo.js";
import { Pane } from "./pane.js";
import { Search } from "./search.js";

const COLOR_HELP =
  "Clusters, or a column of the data. Stability is how often a node keeps its cluster when the data is resampled, " +
  "Margin how clearly it prefers it, and Centrality how often the sampler draws it.";
const SWITCHES = /** @type {const} */ ([
  ["names", "Names", "Of the clusters from afar, and of the nodes up close."],
  ["edges", "Edges", "Summed up from afar, and single up close."],
  ["sized", "Sizes", "Nodes that the sampler draws often are larger."],
]);

export class ToolbarPane extends Pane {
  #search = new Search();
  #changed = { colors: changes(), places: changes() };

  /** @param {HTMLElement} parent @param {import("./viewer.js").Viewer} viewer @param {ToolbarPane["options"]} options */
  constructor(parent, viewer, options) {
    super(parent, viewer, options);
    const finder = element("span", "gme-finder", this.root);
    const title = "Type an id or a name, or a part of one. Enter selects what is found.";
    this.box = element("input", "", finder, {
      type: "text",
      placeholder: "Find a node",
      ariaLabel: "Find a node",
      title,
    });
    this.found = element("span", "gme-quiet", finder, { role: "status" });
    this.box.oninput = () => this.#find();
    this.box.onblur = () => viewer.changed({ previewed: null });
    this.box.onfocus = () => this.box.value && this.#find();
    this.box.onkeydown = ({ key }) => {
      const best = key === "Enter" ? this.#find()?.best : null;
      if (!best?.length && key !== "Escape") return;
      this.box.value = "";
      this.#find();
      if (best) viewer.select(best);
      if (best?.length === 1) viewer.changed({ sought: { node: best[0] } });
    };
    this.color = this.#choice("Colour by", COLOR_HELP, (colour) => viewer.restyle({ colour }));
    this.place = this.#choice("Place by", "The map, or coordinates that came with the data.", (place) =>
      viewer.restyle({ place }),
    );
    this.switches = SWITCHES.map(([name, text, title]) => {
      const label = element("label", "", this.root, { title });
      const box = element("input", "", label, {
        type: "checkbox",
        onchange: () => viewer.restyle({ [name]: box.checked }),
      });
      label.append(text);
      return { name, label, box };
    });
  }

  /** @param {string} text @param {string} title @param {(value: string) => void} choose */
  #choice(text, title, choose) {
    const label = element("label", "", this.root, { title });
    element("span", "gme-quiet", label, { textContent: text });
    const select = element("select", "", label, { ariaLabel: text, onchange: () => choose(select.value) });
    return { label, select };
  }

  #find() {
    const [{ viewer }, text] = [this, this.box.value.trim()];
    const found = text && viewer.nodes ? this.#search.find(viewer.nodes, this.mapState.order, text) : null;
    this.found.textContent = !found ? "" : found.all.length ? `${grouped(found.all.length)} found` : "none found";
    viewer.changed({ previewed: found?.all ?? null });
    return found;
  }

  draw() {
    const { look, colors, nodes } = this.viewer;
    const options = (/** @type {{key: string, label: string}[]} */ offered) =>
      offered.map(({ key, label }) => new Option(label, key));
    const isListed = colors.some(({ key, label }) => label && key === look.colour);
    const own = isListed ? null : { key: look.colour, label: this.mapState.coloring?.title ?? "" };
    if (this.#changed.colors(nodes, JSON.stringify([own, colors.length > 500 ? colors.length : colors]))) {
      // The page can colour by any word or gene that it holds, whatever the host offers.
      const terms = nodes?.terms?.names.map((name) => ({ key: `feature:${name}`, label: `Feature: ${name}` })) ?? [];
      const offered = [...colors.filter(({ label }) => label), ...terms];
      const all = own && !offered.some(({ key }) => key === own.key) ? [...offered, own] : offered;
      this.color.select.replaceChildren(...options([...new Map(all.map((each) => [each.key, each])).values()]));
    }
    if (this.#changed.places(nodes))
      this.place.select.replaceChildren(...options([{ key: "map", label: "The map" }, ...(nodes?.places ?? [])]));
    this.place.label.hidden = !nodes?.places.length;
    [this.color.select.value, this.place.select.value] = [look.colour, look.place];
    for (const { name, label, box } of this.switches) {
      box.checked = look[name];
      label.hidden = (name === "edges" && !nodes?.edges) || (name === "sized" && !this.mapState.frame?.weights);
    }
  }
}
