// A button that saves its map as a picture.

import { button } from "./dom.js";
import { Pane } from "./pane.js";
import { still } from "./still.js";

/** Options: the button's `label`, and the `file` to write, whose ending is png or svg. */
export class SaverPane extends Pane {
  /** @param {HTMLElement} parent @param {import("./viewer.js").Viewer} viewer @param {SaverPane["options"]} options */
  constructor(parent, viewer, options) {
    super(parent, viewer, options);
    button(this.root, options.label, () => this.#save(), "Save the map as you see it now.");
  }

  async #save() {
    const [{ map }, download] = [this.mapState, this.options.file];
    if (!map?.picture) return;
    const href = URL.createObjectURL(await still(map, map.picture, download.endsWith(".svg") ? "svg" : "png"));
    Object.assign(document.createElement("a"), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
