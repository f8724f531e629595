// A notebook as a host of the viewer, through anywidget. gme_core/viewer/widget.py is the kernel's side.

import { arrange } from "./dashboard.js";
import { decode } from "./scene.js";
import { Viewer } from "./viewer.js";

/** @param {DataView} data */
function bytesOf({ buffer, byteOffset, byteLength }) {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** @param {{model: any, el: HTMLElement}} widget */
export function render({ model, el }) {
  const viewer = new Viewer({
    selected: (nodes) => {
      model.set(
        "selection",
        Array.from(nodes, (node) => viewer.nodes?.ids[node]),
      );
      model.save_changes();
    },
    steered: (_, __, { name, steering }) => {
      tell("");
      model.send({ mapId: name, values: steering.values });
    },
  });
  const frames = () => Object.values(model.get("_frames")).map(bytesOf);
  for (const frame of frames().map(decode))
    if (frame.type === "frame" && frame.sliderState)
      viewer.mapState(frame.mapId).steering.follow(frame.sliderState.context, frame.sliderState.values);
  const { status, remove } = arrange(el, viewer, model.get("_dashboard"));
  el.classList.add("gme-notebook");
  el.dataset.lmSuppressShortcuts = "true"; // or JupyterLab would take the arrow keys

  const tell = (/** @type {string} */ failure) => {
    status.textContent = failure;
    viewer.changed({ hasFailed: Boolean(failure) });
  };
  const showFrames = () => {
    for (const frame of frames()) viewer.receive(frame);
  };
  const showSelection = () => {
    if (!viewer.nodes) return;
    const places = new Map(viewer.nodes.ids.map((id, node) => [id, node]));
    const selected = model.get("selection").map((/** @type {string} */ id) => places.get(id));
    viewer.adoptSelection(viewer.nodes.idsDigest, selected);
  };
  /** @param {{mapId: string, failure?: string}} message @param {DataView[]} sketches */
  const hear = ({ mapId, failure }, sketches) => {
    for (const sketch of sketches) viewer.receive(bytesOf(sketch));
    if (failure) tell(failure);
    viewer.mapState(mapId).steering.answered();
  };

  viewer.receive(bytesOf(model.get("_nodes")));
  showFrames();
  showSelection();
  const listeners = Object.entries({
    "change:_frames": showFrames,
    "change:selection": showSelection,
    "msg:custom": hear,
  });
  for (const [event, listener] of listeners) model.on(event, listener);
  return () => {
    for (const [event, listener] of listeners) model.off(event, listener);
    remove();
  };
}
