// A slider for a setting. Its stops are given, or else come with each frame, as the dimension's do.

import { button, element, helpMark } from "./dom.js";
import { changes } from "./memo.js";
import { Pane } from "./pane.js";
import { Track } from "./track.js";

/** Options: the `name` of its setting, a `label` and the `step` before it, `help`, `stops`, and whether it `hasTicks`. */
export class SliderPane extends Pane {
  #changed = changes();

  /** @param {HTMLElement} parent @param {import("./viewer.js").Viewer} viewer @param {SliderPane["options"]} options */
  constructor(parent, viewer, options) {
    super(parent, viewer, options);
    this.heading = element("div", "gme-heading", this.root);
    this.track = new Track(this.root, (position, isDragging) => {
      this.track.position = Math.round(position);
      const stop = this.#range?.stops[this.track.position];
      if (stop) this.mapState.steer(stop.change, isDragging);
    });
    this.root.classList.toggle("gme-ticked", Boolean(options.hasTicks));
    this.ticks = element("div", "gme-ticks", this.track.root, { ariaHidden: "true" });
  }

  /** @returns {import("./scene.js").Range | undefined} */
  get #range() {
    const { stops, name } = this.options;
    return stops ? { stops, at: 0 } : this.mapState.frame?.summary?.ranges[name];
  }

  draw() {
    const { options, mapState } = this;
    const [range, { steering }] = [this.#range, mapState];
    if (!this.#changed(options, mapState.frame?.summary, steering.values)) return;
    this.root.hidden = !range && Boolean(options.hasTicks);
    const texts = range?.stops.map(({ text }) => text) ?? ["…"];
    const chosen = range?.stops.findIndex(({ change }) => steering.has(change)) ?? -1;
    const at = chosen < 0 ? (range?.at ?? 0) : chosen;
    this.track.show(options.label, texts, at);
    this.track.thumb.classList.toggle("gme-between", chosen < 0 && Boolean(range?.isBetween));

    this.heading.replaceChildren();
    element(options.step ? "strong" : "span", "", this.heading, {
      textContent: `${options.step ?? ""}${options.label}`,
    });
    if (options.hasTicks) {
      this.ticks.replaceChildren();
      for (const textContent of texts) element("span", "", this.ticks, { textContent });
    } else {
      element("output", "", this.heading, { textContent: texts[at] });
      const value = steering.values[options.name];
      if (value === "auto") element("span", "gme-quiet", this.heading, { textContent: "automatic" });
      else if (!options.stops)
        button(
          this.heading,
          "↺ automatic",
          () => mapState.steer({ [options.name]: "auto" }),
          "Back to automatic",
          "gme-link",
        );
    }
    helpMark(this.heading, options.help);
  }
}
