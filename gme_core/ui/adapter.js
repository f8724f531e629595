// Streamlit as a host of the viewer. Each element that viewer.py puts on the page comes here when it changes.

import { maskOf } from "../viewer/frontend/geometry.js";
import { mount } from "../viewer/frontend/panes.js";
import { Viewer } from "../viewer/frontend/viewer.js";

/**
 * @typedef {{parentElement: HTMLElement, name: string, data: any, setStateValue: (name: string, value: unknown) => void}} Component
 * @typedef {import("../viewer/frontend/geometry.js").NodeList} NodeList
 */

const MAX_LISTED = 500;
const IDLE_MS = 400;
const SKETCH_MS = 300;
const PAINT_MS = 30;
const LOST_MS = 1500;
const UPLOAD_MS = 120_000;

/** A line to the script. The server repeats the last turn that it has heard; until it has, the browser knows better. */
class Channel {
  /** @type {Component | null} */
  component = null;
  /** @type {Record<string, any> | null} */
  unheard = null;
  #isSent = false;
  sentAt = 0;

  /** @param {(data: any) => void} adopt */
  constructor(adopt) {
    this.adopt = adopt;
  }

  /** From now on the browser knows better, though it has not said so yet. @param {object} message */
  hold(message) {
    this.unheard = { ...message, turn: Math.random().toString(36) };
    this.#isSent = false;
    this.sentAt = performance.now();
    return this.unheard;
  }

  /** Another element may carry it. @param {object} message */
  send(message, carrier = this.component) {
    this.hold(message);
    this.#isSent = Boolean(carrier);
    carrier?.setStateValue("message", this.unheard);
  }

  get isAwaited() {
    return this.#isSent && Boolean(this.unheard);
  }

  /** @param {Component} component */
  update(component) {
    this.component = component;
    if (this.unheard && !this.#isSent) return this.send(this.unheard);
    if (this.unheard?.turn === component.data.turn) this.unheard = null;
    if (!this.unheard) this.adopt(component.data);
  }

  close() {
    this.component = this.unheard = null;
  }
}

export const viewer = new Viewer({
  selected: (nodes) => channels.selection.send({ idsDigest: viewer.nodes?.idsDigest, nodes: encoded(nodes) }),
  restyled: (look) => channels.look.send({ look }),
  steered: async (change, gesture) => {
    const { settings, interruption } = channels;
    const isBehind = settings.isAwaited;
    const message = settings.hold({ change: { ...settings.unheard?.change, ...change }, gesture });
    // A run makes the browser go over the whole page, so the sketch goes on screen first.
    if (Object.keys(change).some((name) => name.startsWith("sampler.")))
      await Promise.race([showSketch(), new Promise((resolve) => setTimeout(resolve, SKETCH_MS))]);
    if (settings.unheard !== message || settings.isAwaited) return;
    // A fragment's request would wait for the run under way, and only one for the whole page stops it.
    const isBrief = channels.poll.unheard && !channels.poll.unheard.wanted;
    const isBusy = isBehind || poll.begun > poll.run || (isRunning() && !isBrief);
    settings.send(message, (isBusy ? interruption : settings).component);
  },
  played: (mark) => dispatchEvent(new CustomEvent("gme-step", { detail: mark })),
});

const mapState = viewer.mapState("explore"); // the only one with sliders
const { steering } = mapState;

/** What the server still has to give, once the run of this number has ended. */
const poll = { run: 0, isDue: false, wanted: "", since: 0, pause: 0, begun: 0, quietFrom: 0 };

/** @type {Record<string, Channel>} */
export const channels = {
  selection: new Channel(({ idsDigest, nodes }) => viewer.adoptSelection(idsDigest, decoded(nodes))),
  look: new Channel(({ look, colors }) => viewer.changed({ look, colors })),
  settings: new Channel(({ run, context, values }) => {
    if (run !== poll.begun) {
      viewer.changed({ hasFailed: false });
      Object.assign(poll, { begun: run, quietFrom: Math.min(poll.quietFrom, performance.now() + IDLE_MS) });
    }
    steering.follow(context, values);
  }),
  interruption: new Channel(() => {}),
  poll: new Channel(({ run, isDue, pause, hasFailed }) => {
    Object.assign(poll, { run, isDue, pause, since: performance.now() }, run !== poll.run && { wanted: "" });
    viewer.changed({ hasFailed });
    steering.answered();
  }),
};

// Every message carries the values of all widgets. Sent while the server changes one, it would change it back.
for (const type of ["pointerdown", "pointerup", "keydown", "change", "drop"]) {
  const touch = (/** @type {Event} */ { target }) => {
    const isUpload =
      type === "drop" || (type === "change" && target instanceof HTMLInputElement && target.type === "file");
    poll.quietFrom = performance.now() + (isUpload ? UPLOAD_MS : IDLE_MS);
  };
  addEventListener(type, touch, true);
}

/** A host that lacks the route answers with something else. */
async function showSketch() {
  const address = channels.settings.component?.data.sketches;
  if (!address || steering.isWanted(mapState.frame)) return;
  const answer = await fetch(`${address}&values=${encodeURIComponent(JSON.stringify(steering.values))}`).catch(
    () => null,
  );
  if (answer?.status !== 200 || answer.headers.get("Content-Type") !== "application/x-gme") return;
  viewer.receive(new Uint8Array(await answer.arrayBuffer()));
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, PAINT_MS)));
}

/** Streamlit tells this nowhere else. Without it the sliders still work, if a little later. */
function isRunning() {
  const state = document.querySelector("[data-test-script-state]")?.getAttribute("data-test-script-state");
  return Boolean(state) && state !== "notRunning";
}

setInterval(() => {
  if (isRunning()) return;
  // Streamlit reruns one fragment for all the messages of a moment, so another's can go unanswered.
  const waiting = Object.values(channels).find(({ component, unheard }) => component && unheard);
  if (waiting?.unheard && performance.now() > waiting.sentAt + LOST_MS) waiting.send(waiting.unheard);
  if (!waiting && channels.poll.component && poll.begun <= poll.run && !viewer.hasFailed) sendPoll();
}, 50);

/** Streamlit cannot push, so the browser asks: at once for a colouring that it lacks, and otherwise while idle. */
function sendPoll() {
  const isLacking = [...panes.values()].some(({ mapState }) => mapState.frame && !mapState.coloring);
  const wanted = isLacking && poll.wanted !== viewer.look.colour ? viewer.look.colour : null;
  const isIdle = !document.hidden && performance.now() > Math.max(poll.quietFrom, poll.since + poll.pause);
  if (!wanted && !(poll.isDue && isIdle)) return;
  poll.wanted = wanted ?? poll.wanted;
  channels.poll.send({ wanted, held: [...steering.held.keys(), ...viewer.attachments.keys()] });
}

/** @type {Map<HTMLElement, import("../viewer/frontend/pane.js").Pane>} */
const panes = new Map();

/** @param {Component} component */
export function update(component) {
  const { parentElement, data } = component;
  if (data instanceof Uint8Array) return viewer.receive(data, component.name === "gme_ahead");
  if (data.channel) return channels[data.channel].update(component);
  const pane = panes.get(parentElement);
  if (pane && pane.options.pane === data.pane && pane.options.mapId === data.mapId)
    Object.assign(pane, { options: data });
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
  for (const channel of Object.values(channels))
    if (channel.component?.parentElement === parentElement) channel.close();
  if (!channels.poll.component && viewer.hasFailed) viewer.changed({ hasFailed: false }); // it was another page's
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
