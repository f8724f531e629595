// Streamlit as a host of the viewer. Each element that viewer.py puts on the page comes here when it changes.

import { maskOf } from "../viewer/frontend/geometry.js";
import { mount } from "../viewer/frontend/panes.js";
import { Viewer } from "../viewer/frontend/viewer.js";
import { Stream } from "./stream.js";

/**
 * @typedef {{parentElement: HTMLElement, data: any, setStateValue: (name: string, value: unknown) => void}} Component
 * @typedef {import("../viewer/frontend/geometry.js").NodeList} NodeList
 */

const MAX_LISTED = 500;
const SETTLE_MS = 250;

/** The line to the script, which hears only of settled values. Until it has heard, the browser knows better. */
export const channel = {
  /** @type {Component | null} */
  component: null,
  /** By part, what the script has not confirmed. @type {Record<string, any>} */
  unheard: {},
  /** Names the last message sent. Null while there is more to send. @type {string | null} */
  turn: null,
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  timer: undefined,
};

export const viewer = new Viewer({
  selected: (nodes) => say("selection", { idsDigest: viewer.nodes?.idsDigest, nodes: encoded(nodes) }),
  restyled: (look) => say("look", look),
  steered: (change, gesture, mapState) => {
    const changes = channel.unheard.sliders?.changes ?? {};
    changes[mapState.name] = { ...changes[mapState.name], ...change };
    stream.moved(mapState, Object.keys(change)[0]);
    say(
      "sliders",
      { changes, gesture, lacksRoute: stream.isLacking },
      stream.isLacking || mapState.steering.isWanted(mapState.frame) ? 0 : SETTLE_MS,
    );
  },
  played: (mark) => dispatchEvent(new CustomEvent("gme-step", { detail: mark })),
});

export const stream = new Stream(viewer, () =>
  say("sliders", { changes: {}, gesture: null, ...channel.unheard.sliders, lacksRoute: true }),
);

/** @param {string} part @param {object} message */
function say(part, message, delay = 0) {
  Object.assign(channel, { turn: null, unheard: { ...channel.unheard, [part]: message } });
  clearTimeout(channel.timer);
  channel.timer = setTimeout(flush, delay);
}

/** A message makes the page run again. That would drop a map half made, so a look or a selection waits for it. */
function flush() {
  const { component, unheard, turn } = channel;
  if (!component || turn || !Object.keys(unheard).length) return;
  const maps = stream.mapStates;
  const waits = unheard.sliders
    ? !stream.isLacking && maps.some(({ steering }) => steering.isDragging)
    : maps.some((each) => viewer.isWorking(each));
  if (waits) channel.timer = setTimeout(flush, SETTLE_MS);
  else {
    channel.turn = Math.random().toString(36);
    component.setStateValue("message", { ...unheard, turn: channel.turn });
  }
}

// The next control must act on what the hand has just set.
addEventListener(
  "pointerdown",
  ({ target }) => /** @type {Element} */ (target).closest?.(".gme-pane") || flush(),
  true,
);

/** @param {Component} component */
function listen(component) {
  const { visitor, turn, selection, look, sliders } = component.data;
  if ((turn && turn === channel.turn) || visitor !== stream.visitor)
    Object.assign(channel, { unheard: {}, turn: null });
  const { unheard } = Object.assign(channel, { component });
  if (selection && !unheard.selection) viewer.adoptSelection(selection.idsDigest, decoded(selection.nodes));
  if (look && !unheard.look) viewer.changed(look);
  for (const [name, { context, values }] of Object.entries(unheard.sliders ? {} : (sliders?.maps ?? {})))
    viewer.mapState(name).steering.follow(context, values);
  const offered = Object.keys(sliders?.maps ?? {});
  const sound = offered.filter((name) => failedRuns.get(name) !== component.data.run);
  stream.connect(visitor, sliders?.route, sound);
  viewer.changed({ hasFailed: offered.length > 0 && !sound.length });
}

/** By map, the last run that could not compute it. @type {Map<string, number>} */
const failedRuns = new Map();

/** @type {Map<HTMLElement, import("../viewer/frontend/pane.js").Pane>} */
const panes = new Map();

/** @param {Component} component */
export function update(component) {
  const { parentElement, data } = component;
  if (data instanceof Uint8Array) return viewer.receive(data);
  if (data.visitor) return listen(component);
  if (data.failed) {
    failedRuns.set(data.failed, data.run);
    return channel.component && listen(channel.component);
  }
  const pane = panes.get(parentElement);
  if (pane && pane.options.pane === data.pane && pane.options.mapId === data.mapId) pane.options = data;
  else {
    pane?.destroy();
    panes.set(parentElement, mount(parentElement, viewer, data));
  }
  viewer.changed();
}

/** @param {Component} component */
export function remove({ parentElement }) {
  panes.get(parentElement)?.destroy();
  panes.delete(parentElement);
  if (channel.component?.parentElement !== parentElement) return;
  Object.assign(channel, { component: null, unheard: {}, turn: null });
  stream.connect(stream.visitor, "", []);
  viewer.changed({ hasFailed: false });
}

/** A long list travels as a bit for each node. @param {NodeList} nodes */
function encoded(nodes) {
  if (nodes.length <= MAX_LISTED) return [...nodes];
  const mask = maskOf(nodes, viewer.nodes?.ids.length ?? 0);
  const bytes = new Uint8Array(Math.ceil(mask.length / 8));
  for (let node = 0; node < mask.length; node++) bytes[node >> 3] |= mask[node] << (node & 7);
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** @param {number[] | string} nodes */
function decoded(nodes) {
  if (typeof nodes !== "string") return nodes;
  const bytes = atob(nodes);
  return new Uint32Array(8 * bytes.length)
    .map((_, node) => node)
    .filter((node) => (bytes.charCodeAt(node >> 3) >> (node & 7)) & 1);
}
