// A bar chart or a histogram for the clusters and for each column of labels. The one that colours the map is its legend.

import { css, rampColor } from "./colors.js";
import { button, element, grouped, rounded } from "./dom.js";
import { clamp, filtered } from "./geometry.js";
import { entry, largest, swatch, tally } from "./legend.js";
import { changes, memo } from "./memo.js";
import { drawOverview, MAX_BESIDE, openOverview, overviewOf } from "./overview.js";
import { Pane } from "./pane.js";
import { drawProfile } from "./profile.js";
import { formsGroups } from "./scene.js";

/**
 * @typedef {import("./scene.js").Coloring} Coloring
 * @typedef {{codes: ArrayLike<number>, totals: Uint32Array, bars: Map<number, HTMLElement>}} Chart
 */

const BINS = 24;
const MAX_CHARTS = 40;
const LISTED = { legend: 8, other: 4, unfolded: 300 };

/** Each node's bin; BINS where it has no value. @param {import("./scene.js").Scale} scale */
export function binned({ values, ends: [low, high] }) {
  const bins = new Uint8Array(values.length);
  for (let node = 0; node < values.length; node++) {
    bins[node] = Number.isNaN(values[node])
      ? BINS
      : clamp(Math.floor((BINS * (values[node] - low)) / (high - low || 1)), 0, BINS - 1);
  }
  return bins;
}

export class ChartsPane extends Pane {
  static mayLag = true;
  /** @type {Chart[]} */
  #charts = [];
  /** The keys of the charts that list all their classes. @type {Set<string>} */
  #unfolded = new Set();
  #changed = { charts: changes(), marks: changes(), profile: changes(), subject: changes() };
  #profile = document.createElement("section");
  #overview = memo(overviewOf);

  draw() {
    const { viewer, mapState, theme, root } = this;
    const { frame, coloring } = mapState;
    const stabilities = mapState.attachments.find((each) => each.stabilities)?.stabilities;
    root.classList.toggle("gme-outdated", viewer.hasFailed);
    if (!frame || !viewer.nodes) return root.replaceChildren();
    if (
      this.#changed.charts(
        frame.clusters,
        viewer.nodes,
        mapState.order.length,
        coloring,
        stabilities,
        theme,
        this.#unfolded,
        viewer.selected,
      )
    ) {
      const labels = viewer.nodes.labels.filter((each) => "values" in each || formsGroups(each));
      const listed = [frame.clusters, ...labels.slice(0, MAX_CHARTS)];
      const [scrolled, focused] = [
        root.scrollTop,
        [...root.querySelectorAll("button")].indexOf(/** @type {any} */ (document.activeElement)),
      ];
      // An open dialog stays, since it would close on being moved.
      for (const section of root.querySelectorAll(":scope > section")) section.remove();
      root.prepend(this.#profile);
      this.#charts = (listed.includes(coloring) ? listed : [coloring, ...listed]).flatMap((each) =>
        each ? [this.#chart(each, stabilities)] : [],
      );
      root.scrollTop = scrolled;
      root.querySelectorAll("button")[focused]?.focus({ preventScroll: true });
      const legend = root.querySelector("section:has([aria-pressed=true])");
      if (legend instanceof HTMLElement && this.#legendKey !== coloring?.key && this.#profile.hidden)
        root.scrollTop = legend.offsetTop;
      this.#legendKey = coloring?.key;
    }
    const hasMoved = this.#changed.subject(viewer.selected, mapState.carded);
    if (this.#changed.profile(this.#charts, mapState.carded, mapState.coloringOf("outlier")))
      drawProfile(this.#profile, mapState, viewer.nodes);
    if (hasMoved && !this.#profile.hidden) root.scrollTop = 0;
    if (!this.#changed.marks(this.#charts, viewer.marked)) return;
    for (const { codes, totals, bars } of this.#charts) {
      const counts = viewer.marked ? tally(codes, totals.length, viewer.marked) : totals;
      for (const [code, bar] of bars) {
        bar.style.setProperty("--marked", String(counts[code] && clamp(counts[code] / totals[code], 0.1, 1)));
        bar.classList.toggle("gme-unmarked", !counts[code]);
        const count = bar.querySelector(".gme-count");
        if (count)
          count.textContent = `${counts[code] % totals[code] ? `${grouped(counts[code])} of ` : ""}${grouped(totals[code])}`;
      }
    }
  }

  /** @type {string | undefined} */
  #legendKey;

  /** @param {Coloring} coloring @param {number[] | null | undefined} stabilities @returns {Chart} */
  #chart(coloring, stabilities) {
    const { viewer, mapState } = this;
    const [section, isLegend] = [element("section", "", this.root), coloring === mapState.coloring];
    const heading = element("div", "gme-heading", section);
    const isClusters = coloring === mapState.frame?.clusters;
    const count = "names" in coloring ? coloring.colors.filter((color) => color >= 0).length : 0;
    const title = isClusters ? `${grouped(count)} cluster${count === 1 ? "" : "s"}` : coloring.title;
    button(
      heading,
      title,
      () => viewer.restyle({ colour: coloring.key }),
      "Colour the map by this",
      "gme-link gme-title",
    ).ariaPressed = String(isLegend);
    if (isClusters && count > 1) {
      const open = () => openOverview(this.root, mapState, this.theme);
      button(heading, "Overview", open, "What sets each cluster apart, in one table", "gme-link gme-more-link");
    }
    const match = "codes" in coloring ? mapState.frame?.summary?.matches[coloring.key] : undefined;
    const help =
      "How well the clusters match this label, by the adjusted Rand index: 1 is the same groups, 0 is chance.";
    // Rounded twice, or a match just under zero would read −0.00.
    if (match !== undefined)
      element("span", "gme-quiet", heading, {
        textContent: `match ${Number(match.toFixed(2)).toFixed(2)}`,
        title: help,
      });
    if ("values" in coloring) return this.#histogram(section, coloring, isLegend);
    const own = isClusters && count > 1 ? stabilities : null;
    if (own)
      element("span", "gme-quiet", heading, {
        textContent: "size, stability",
        title: "Stability is how much of a cluster comes back when a random part of the data is left out.",
      });
    const chart = this.#bars(section, coloring, isLegend, own);
    if (isClusters && count > 1 && count <= MAX_BESIDE && viewer.nodes)
      drawOverview(section, this.#overview(viewer.nodes, mapState.order, coloring), mapState, this.theme);
    return chart;
  }

  /** @param {HTMLElement} section @param {import("./scene.js").Classes} classes @param {boolean} isLegend @param {number[] | null | undefined} stabilities */
  #bars(section, classes, isLegend, stabilities) {
    const { mapState, theme } = this;
    const { codes, names, key } = classes;
    const totals = tally(codes, names.length, mapState.order);
    const [present, folded] = [totals.filter(Boolean).length, isLegend ? LISTED.legend : LISTED.other];
    const room = this.#unfolded.has(key) ? LISTED.unfolded : present <= folded + 1 ? present : folded;
    // The bars that hold the selection must show, however small they are.
    const selected = tally(codes, names.length, this.viewer.selected);
    const holding = largest(selected, Math.max(room, LISTED.legend));
    const listed = [...new Set([...holding, ...largest(totals, room)])]
      .slice(0, Math.max(room, holding.length))
      .sort((a, b) => totals[b] - totals[a] || a - b);
    const bars = new Map();
    for (const code of listed) {
      const row = entry(section, "gme-row", mapState, (node) => codes[node] === code);
      row.style.setProperty("--share", String(totals[code] / totals[listed[0]]));
      if (isLegend) swatch(row, classes, code, mapState, theme);
      element("span", "gme-text", row, {
        textContent: names[code],
        title: key === "clusters" ? `Cluster ${code}: ${names[code]}` : names[code],
      });
      element("span", "gme-meter", row);
      element("span", "gme-count", row);
      if (key === "clusters" && mapState.frame?.summary?.edited?.includes(code))
        element("span", "gme-stability", row, { textContent: "yours", title: "You chose its members." });
      else if (stabilities)
        element("span", "gme-stability", row, { textContent: `${Math.round(100 * stabilities[code])}%` });
      bars.set(code, row);
    }
    if (present > listed.length || this.#unfolded.has(key)) {
      const hidden = listed.reduce((left, code) => left - selected[code], this.viewer.selected.length);
      const more = `${grouped(present - listed.length)} more${hidden ? `, with ${grouped(hidden)} of the selected` : ""}`;
      const label = this.#unfolded.has(key) ? "Fewer" : more;
      button(
        section,
        label,
        () => {
          this.#unfolded = new Set(this.#unfolded);
          if (!this.#unfolded.delete(key)) this.#unfolded.add(key);
          this.viewer.changed();
        },
        "",
        "gme-link",
      );
    }
    return { codes, totals, bars };
  }

  /** A drag across the bins selects their range. @param {HTMLElement} section @param {import("./scene.js").Scale} scale @param {boolean} isLegend */
  #histogram(section, scale, isLegend) {
    const { mapState, theme } = this;
    const [codes, [low, high]] = [binned(scale), scale.ends];
    const totals = tally(codes, BINS + 1, mapState.order);
    const [plot, bars, tallest] = [
      element("div", "gme-histogram", section),
      new Map(),
      Math.max(...totals.subarray(0, BINS)),
    ];
    for (let bin = 0; bin < BINS; bin++) {
      const bar = entry(plot, "gme-bin", mapState, (node) => codes[node] === bin);
      const [from, to] = [bin, bin + 1].map((border) => rounded(low + ((high - low) * border) / BINS));
      Object.assign(bar, { title: `${from} to ${to}: ${grouped(totals[bin])}`, tabIndex: totals[bin] ? 0 : -1 });
      bar.style.setProperty("--share", String(totals[bin] && Math.max(totals[bin] / tallest, 0.06)));
      if (isLegend) bar.style.setProperty("--fill", css(rampColor((bin + 0.5) / BINS, theme)));
      bars.set(bin, bar);
    }
    const binAt = (/** @type {PointerEvent} */ { clientX }) =>
      clamp(Math.floor((BINS * (clientX - plot.getBoundingClientRect().left)) / plot.clientWidth), 0, BINS - 1);
    const within = (/** @type {number} */ a, /** @type {number} */ b) =>
      filtered(mapState.order, (node) => codes[node] >= Math.min(a, b) && codes[node] <= Math.max(a, b)).sort();
    plot.onpointerdown = (down) => {
      const first = binAt(down);
      plot.onpointermove = (move) => {
        if (!move.buttons || (binAt(move) === first && !plot.hasPointerCapture(move.pointerId))) return;
        plot.setPointerCapture(move.pointerId);
        this.viewer.changed({ previewed: within(first, binAt(move)) });
      };
      plot.onpointerup = (up) =>
        plot.hasPointerCapture(up.pointerId) && this.viewer.select(within(first, binAt(up)), up.shiftKey);
    };
    const ends = element("div", "gme-ends gme-quiet", section);
    for (const end of scale.ends) element("span", "", ends, { textContent: rounded(end) });
    return { codes, totals, bars };
  }
}
