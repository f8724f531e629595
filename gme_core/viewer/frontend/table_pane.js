// The nodes as a table: the highlighted ones if there are any, and most important first. Rows are added as it scrolls.

import { colorsBy, css } from "./colors.js";
import { button, element, grouped, shortened } from "./dom.js";
import { filtered, maskOf, ranked } from "./geometry.js";
import { changes } from "./memo.js";
import { Pane } from "./pane.js";
import { fullNameOf, nameOf, textOf } from "./scene.js";

const PAGE = 30;
const MAX_COLUMNS = 50;

export class TablePane extends Pane {
  static mayLag = true;
  /** @type {Uint32Array} */
  #rows = new Uint32Array();
  /** @type {import("./scene.js").Coloring[]} */
  #columns = [];
  /** @type {{key: string, isReversed: boolean} | null} */
  #sorting = null;
  /** A selection that was picked from the whole table, which stays whole. @type {unknown} */
  #picked = null;
  #changed = { rows: changes(), marks: changes() };

  /** @param {HTMLElement} parent @param {import("./viewer.js").Viewer} viewer @param {TablePane["options"]} options */
  constructor(parent, viewer, options) {
    super(parent, viewer, options);
    const table = element("table", "", this.root);
    this.head = element("tr", "", element("thead", "", table));
    this.body = element("tbody", "", table);
    this.root.onscroll = () =>
      this.root.scrollHeight - this.root.scrollTop < 2 * this.root.clientHeight && this.#addRows();
    this.root.onpointerleave = () => viewer.changed({ hovered: null });
  }

  get #listed() {
    return this.#picked === this.viewer.marked ? null : this.viewer.lit;
  }

  draw() {
    const { viewer, mapState, theme } = this;
    const { nodes } = viewer;
    if (!mapState.frame || !nodes) return;
    if (
      this.#changed.rows(
        mapState.frame.clusters,
        mapState.frame.key,
        nodes,
        mapState.coloring,
        mapState.coloringOf("outlier"),
        this.#listed,
        this.#sorting,
        theme,
      )
    ) {
      const columns = [
        mapState.frame.clusters,
        mapState.coloring,
        ...mapState.findings,
        ...[...nodes.labels, ...nodes.features].filter(({ key }) => key !== nodes.texts).slice(0, MAX_COLUMNS),
      ];
      this.#columns = [...new Set(columns)].filter((each) => each !== null);
      this.#rows = this.#ordered(nodes);
      this.root.classList.toggle("gme-texts", Boolean(nodes.texts));
      this.#drawHead(nodes);
      this.body.replaceChildren();
      this.root.scrollTop = 0;
      this.#addRows();
    }
    if (this.#changed.marks(viewer.selected, mapState.carded, viewer.hovered, this.#rows)) this.#markRows();
  }

  /** @param {import("./scene.js").Nodes} nodes */
  #ordered(nodes) {
    const [listed, sorting, { marked }] = [this.#listed, this.#sorting, this.viewer];
    const mask = listed && maskOf(listed, nodes.ids.length);
    const rows = mask ? filtered(this.mapState.order, (node) => mask[node]) : this.mapState.order;
    if (!sorting) {
      const isLone = marked?.length === 1 && listed?.[0] === marked[0] && rows.includes(marked[0]);
      return isLone ? Uint32Array.from([marked[0], ...rows.filter((node) => node !== marked[0])]) : rows;
    }
    const column = this.#columns.find(({ key }) => key === sorting.key);
    const compare = new Intl.Collator(undefined, { numeric: true }).compare;
    const sorted = !column
      ? rows.slice().sort((a, b) => compare(nameOf(nodes, a), nameOf(nodes, b)))
      : ranked(rows, "values" in column ? column.values : Float32Array.from(column.codes, (code) => -code));
    return sorting.isReversed ? sorted.reverse() : sorted;
  }

  /** @param {import("./scene.js").Nodes} nodes */
  #drawHead(nodes) {
    const { marked } = this.viewer;
    const count = grouped(this.#rows.length);
    const isLone = marked?.length === 1 && this.#rows.length > 1 && this.#listed?.[0] === marked[0];
    const title = isLone
      ? `Linked to ${grouped(this.#rows.length - 1)}`
      : this.#listed
        ? `${count} of ${grouped(this.mapState.order.length)}`
        : `${count} ${nodes.noun}`;
    this.head.replaceChildren();
    for (const column of [{ key: "", title }, ...this.#columns]) {
      const own = this.#sorting?.key === column.key ? this.#sorting : null;
      const sort = () => {
        this.#sorting = own?.isReversed ? null : { key: column.key, isReversed: Boolean(own) };
        this.viewer.changed();
      };
      button(
        element("th", "", this.head),
        column.title + (own ? (own.isReversed ? " ↑" : " ↓") : ""),
        sort,
        "Sort by this",
        "gme-link",
      );
    }
  }

  #addRows() {
    const { viewer, mapState, body } = this;
    const colorOf = colorsBy(mapState.coloring, this.theme);
    for (const node of this.#rows.subarray(body.rows.length, body.rows.length + PAGE)) {
      const row = element("tr", "", body);
      const texts = [
        viewer.nodes ? fullNameOf(viewer.nodes, node) : "",
        ...this.#columns.map((column) => textOf(column, node)),
      ];
      const [first] = texts.map((title) => element("td", "", row, { textContent: shortened(title, 140), title }));
      first.style.borderLeftColor = css(colorOf(node));
      row.tabIndex = body.rows.length === 1 ? 0 : -1;
      row.onpointerenter = () => viewer.changed({ hovered: node });
      row.onclick = ({ shiftKey }) => this.#choose(node, shiftKey);
      row.onkeydown = (event) => {
        const next = { ArrowDown: row.nextElementSibling, ArrowUp: row.previousElementSibling }[event.key];
        if (next instanceof HTMLElement) next.focus();
        else if (event.key === "Enter") row.click();
        else return;
        event.preventDefault();
      };
    }
    this.#markRows();
  }

  /** Within a selection, a first click only opens the node's card, so that its members can be read one by one. @param {number} node @param {boolean} toggles */
  #choose(node, toggles) {
    const { viewer, mapState } = this;
    const isWhole = !this.#listed;
    if (!toggles && viewer.selected.length > 1 && this.#listed === viewer.selected && mapState.carded !== node)
      mapState.opened = { node, among: viewer.selected };
    else viewer.select([node], toggles);
    this.#picked = isWhole && (toggles || !viewer.nodes?.edges) ? viewer.selected : null;
    viewer.changed({ sought: { node } });
  }

  #markRows() {
    const { selected, hovered } = this.viewer;
    const isFew = selected.length < this.#rows.length;
    for (const [position, row] of [...this.body.rows].entries()) {
      row.classList.toggle("gme-hovered", this.#rows[position] === hovered);
      row.ariaSelected = String(
        isFew ? selected.includes(this.#rows[position]) : this.#rows[position] === this.mapState.carded,
      );
    }
  }
}
