// The verdict, and what one click can do about it.

import { button, element, helpMark } from "./dom.js";
import { changes } from "./memo.js";
import { Pane } from "./pane.js";

export class VerdictPane extends Pane {
  #changed = changes();

  draw() {
    const { viewer, mapState, root } = this;
    const summary = viewer.hasFailed ? null : mapState.frame?.summary;
    root.classList.toggle("gme-outdated", isOutdated(mapState));
    const isAwaited = !viewer.hasFailed && mapState.frame?.draft !== null;
    if (!this.#changed(summary, isAwaited)) return;
    root.replaceChildren();
    root.ariaLive = "polite";
    if (summary || isAwaited) element("h3", "", root, { textContent: summary?.verdict ?? "Looking for groups…" });
    if (!summary) return;
    helpMark(root, summary.help);
    if (summary.warning) element("span", "gme-warning", root, { textContent: summary.warning });
    if (summary.remark) element("span", "gme-quiet", root, { textContent: summary.remark });
    for (const { label, change } of summary.actions) button(root, label, () => mapState.steer(change));
  }
}

/** Whether the summary on show is that of other settings than the controls show. @param {import("./map_state.js").MapState} mapState */
export function isOutdated({ frame, viewer, steering }) {
  return viewer.hasFailed || frame?.draft === 0 || (Boolean(frame?.sliderState) && !steering.isWanted(frame));
}
