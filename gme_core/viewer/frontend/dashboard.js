// The arrangement of panes that a saved page and a notebook share: one map, or several side by side.

import { element } from "./dom.js";
import { mount } from "./panes.js";

/**
 * @typedef {object} Dashboard  gme_core/viewer/dashboard.py writes it.
 * @property {string} title
 * @property {string} subtitle
 * @property {string} stem  Of the names of saved pictures.
 * @property {import("./scene.js").Look} look
 * @property {{key: string, label: string}[]} colors
 * @property {{mapId: string, title: string, sliders: object[]}[]} panels
 * @property {string[]} remarks
 * @property {number[]} [selected]
 * @property {string} [advice]
 */

/**
 * Returns the element for a line of status, and a function that removes everything.
 * @param {HTMLElement} parent @param {import("./viewer.js").Viewer} viewer @param {Dashboard} dashboard
 */
export function arrange(parent, viewer, { title, subtitle, stem, look, colors, panels, remarks, advice }) {
  /** @type {import("./pane.js").Pane[]} */
  const panes = [];
  const add = (/** @type {HTMLElement} */ into, /** @type {string} */ pane, /** @type {string} */ mapId, more = {}) =>
    panes.push(mount(into, viewer, { pane, mapId, ...more }));
  const addSavers = (/** @type {HTMLElement} */ into, /** @type {string} */ mapId) => {
    for (const form of ["png", "svg"])
      add(into, "saver", mapId, { label: `Save ${form.toUpperCase()}`, file: `${stem}.${form}` });
  };
  viewer.changed({ look, colors });
  const [first, isPanel] = [panels[0].mapId, panels.length > 1];
  const root = element("div", `gme-dashboard ${isPanel ? "gme-several" : ""}`, parent);
  root.style.setProperty("--columns", String(panels.length === 4 ? 2 : Math.min(panels.length, 3)));
  const header = element("header", "", root);
  element("h1", "", header, { textContent: title });
  element("span", "gme-subtitle", header, { textContent: subtitle });
  if (isPanel) add(header, "toolbar", first);
  else addSavers(header, first);
  const advised = element("p", "gme-advice", header, { textContent: advice ?? "", hidden: !advice });
  // The advice is about the panels as they opened.
  const opening = panels
    .map(({ mapId }) => viewer.mapState(mapId).steering)
    .map((own) => ({ own, values: { ...own.values } }));
  const unwatch = viewer.watch(() => {
    advised.style.visibility = opening.every(({ own, values }) => own.has(values)) ? "" : "hidden";
  });
  const [main, aside] = [element("main", "", root), element("aside", "", root)];
  for (const { mapId, title, sliders } of panels) {
    const panel = element("section", "gme-panel", main);
    const head = element("div", "gme-head", panel);
    if (isPanel) {
      element("h2", "", head, { textContent: title });
      addSavers(head, mapId);
    }
    add(head, "verdict", mapId);
    const row = element("div", "gme-sliders", head);
    for (const slider of sliders) add(row, "slider", mapId, slider);
    if (!isPanel) add(panel, "toolbar", mapId);
    add(panel, "map", mapId, { height: "100%", isPanel });
    add(isPanel ? panel : aside, "spectrum", mapId, { height: isPanel ? 64 : 104, isPanel });
    if (isPanel) for (const type of ["pointerdown", "focusin"]) panel.addEventListener(type, () => describe(mapId));
  }
  // The lists beside several panels are about the one in use.
  const about = isPanel ? element("h2", "", aside) : null;
  /** @type {import("./pane.js").Pane[]} */
  let lists = [];
  const describe = (/** @type {string} */ mapId) => {
    if (lists[0]?.options.mapId === mapId) return;
    for (const pane of lists) pane.destroy();
    lists = ["charts", "table"].map((pane) => mount(aside, viewer, { pane, mapId }));
    for (const [place, each] of panels.entries()) {
      main.children[place].classList.toggle("gme-in-use", isPanel && each.mapId === mapId);
      if (about && each.mapId === mapId) about.textContent = each.title;
    }
  };
  describe(first);
  const status = element("footer", "", root, { textContent: remarks.join(" "), role: "status" });
  const remove = () => {
    for (const pane of [...panes, ...lists]) pane.destroy();
    unwatch();
    root.remove();
  };
  return { status, remove };
}
