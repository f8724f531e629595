// The panes by name. A host mounts those that it wants, wherever it wants them.

import { ChartsPane } from "./charts_pane.js";
import { MapPane } from "./map_pane.js";
import { SaverPane } from "./saver_pane.js";
import { SliderPane } from "./slider_pane.js";
import { SpectrumPane } from "./spectrum_pane.js";
import { TablePane } from "./table_pane.js";
import { ToolbarPane } from "./toolbar_pane.js";
import { VerdictPane } from "./verdict_pane.js";

/** @type {Record<string, new (parent: HTMLElement, viewer: import("./viewer.js").Viewer, options: any) => import("./pane.js").Pane>} */
const PANES = {
  charts: ChartsPane,
  map: MapPane,
  saver: SaverPane,
  slider: SliderPane,
  spectrum: SpectrumPane,
  table: TablePane,
  toolbar: ToolbarPane,
  verdict: VerdictPane,
};

/** @param {HTMLElement} parent @param {import("./viewer.js").Viewer} viewer @param {import("./pane.js").Options} options */
export function mount(parent, viewer, options) {
  const pane = new PANES[options.pane](parent, viewer, options);
  return Object.assign(pane.root, { gmePane: pane }).gmePane; // for the browser's console, and for tests
}
