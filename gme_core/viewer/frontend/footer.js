// What stands under a map: its legend, its caption and its player.

import { element, helpMark, shortened } from "./dom.js";
import { drawLegend } from "./legend.js";
import { changes } from "./memo.js";
import { Player } from "./player.js";

export class Footer {
  #changed = { legend: changes(), caption: changes() };

  /** @param {import("./map_pane.js").MapPane} map */
  constructor(map) {
    this.map = map;
    this.legend = element("div", "gme-legend", map.root, { hidden: true });
    const row = element("div", "gme-footer", map.root);
    this.caption = element("div", "gme-caption", row);
    this.player = new Player(row, map.viewer, map.mapState);
  }

  /** @param {string} edgeNote */
  draw(edgeNote) {
    const { viewer, mapState, options, theme, isSolid } = this.map;
    const { frame, coloring, look } = mapState;
    if (!frame || !viewer.nodes) return;
    this.player.draw();
    // The names on a panel say as much as a legend of its clusters would.
    this.legend.hidden = !options.legend || !coloring || (options.isPanel && coloring.key === "clusters");
    if (!this.legend.hidden && coloring && this.#changed.legend(coloring, theme))
      drawLegend(this.legend, coloring, mapState, theme);

    const { sides, negative } = viewer.nodes;
    const remarks = [
      !options.isPanel && edgeNote,
      isSolid && "Drag to turn it.",
      negative && look.edges && "Orange edges are negative.",
      sides && `● ${shortened(sides.names[0], 20)}  ■ ${shortened(sides.names[1], 20)}`,
    ]
      .filter(Boolean)
      .join(" ");
    const caption = look.place === "map" ? frame.caption : null;
    if (!this.#changed.caption(caption, remarks)) return;
    this.caption.replaceChildren();
    this.caption.hidden = !caption && !remarks;
    const words = element("span", "", this.caption, { title: remarks });
    if (caption) element("strong", "", words, { textContent: `${caption.text} ` });
    words.append(remarks);
    if (caption?.help) helpMark(this.caption, caption.help);
  }

  destroy() {
    this.player.stop();
  }
}
