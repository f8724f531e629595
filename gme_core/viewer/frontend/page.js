// The host of a saved page, which has its whole scene inside it.

import { element } from "./dom.js";
import { Viewer } from "./viewer.js";
import { mount } from "./views.js";

/**
 * @param {HTMLElement} parent
 * @param {{messages: string[], board: string, look: import("./scene.js").Look, colors: Viewer["colors"]}} scene  The messages are in base64.
 */
export function open(parent, { messages, board, look, colors }) {
  const viewer = new Viewer();
  viewer.changed({ look, colors });
  for (const text of messages) viewer.receive(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)));
  const [main, aside] = [element("main", "", parent), element("aside", "", parent)];
  mount(main, viewer, { view: "toolbar", board });
  mount(main, viewer, { view: "map", board, height: "100%" });
  for (const view of ["charts", "table"]) mount(aside, viewer, { view, board });
}
