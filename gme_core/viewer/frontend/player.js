// Plays the steps that came with a frame: softmax iterations, which change the colours, or a sweep, which moves the nodes too.

import { button, element } from "./dom.js";
import { changes } from "./memo.js";
import { Track } from "./track.js";

/** @typedef {import("./scene.js").Step & {objective?: number}} Step  A run that is only for show tells its objective. */

export class Player {
  /** Stands for the run that is playing. @type {object | null} */
  #run = null;
  #changed = { animation: changes(), state: changes() };

  /** @param {Element} parent @param {import("./viewer.js").Viewer} viewer @param {import("./map_state.js").MapState} mapState */
  constructor(parent, viewer, mapState) {
    this.viewer = viewer;
    this.mapState = mapState;
    this.root = element("div", "gme-player", parent, { hidden: true });
    this.button = button(this.root, "", () => (this.#run ? this.#rest() : this.#play()));
    this.track = new Track(this.root, (position) => {
      this.stop();
      this.#go(position);
    });
    this.caption = element("span", "", this.root);
  }

  /** @returns {Step[]} */
  get #steps() {
    return this.mapState.frame?.animation?.steps ?? [];
  }

  get #moves() {
    return Boolean(this.#steps[0]?.coordinates);
  }

  get #position() {
    return this.mapState.step ?? this.#steps.length - 1;
  }

  draw() {
    const animation = this.mapState.frame?.animation;
    if (this.#changed.animation(animation)) this.stop();
    this.root.hidden = !animation || this.mapState.look.colour !== "clusters";
    if (!animation || !this.#changed.state(animation, this.#position, this.#run)) return;
    const captions = animation.steps.map(({ caption }) => caption);
    this.root.classList.toggle("gme-wide", this.#moves);
    this.root.title = "help" in animation ? String(animation.help) : "";
    this.button.textContent = this.#run ? "Pause" : animation.play;
    this.track.show(animation.name, captions, this.#position);
    // Room for the longest caption, so that the track holds still under the pointer.
    const letters = Math.max(...captions.map(({ length }) => length));
    this.caption.style.cssText = this.#moves ? "" : `min-width: ${0.43 * letters}em; margin-left: 0.4em`;
    this.caption.textContent = captions[Math.round(this.#position)];
  }

  /** The last of the iterations is the frame itself. @param {number} position */
  #go(position) {
    const step = this.#moves ? position : Math.round(position);
    this.track.position = step;
    this.mapState.step = this.#moves || step < this.#steps.length - 1 ? step : null;
    const { mark, objective } = this.#steps[Math.round(step)];
    const curve = objective === undefined ? null : this.#steps.flatMap((each) => each.objective ?? []);
    dispatchEvent(new CustomEvent("gme-curve", { detail: curve }));
    this.viewer.host.played?.(mark);
    this.viewer.changed();
  }

  #rest() {
    this.stop();
    this.#go(Math.round(this.#position));
  }

  #play() {
    const [run, last, started] = [{}, this.#steps.length - 1, performance.now()];
    const [from, pace] = [this.#position % last || 0, this.#moves ? 1100 : Math.min(700, 6000 / last)];
    const advance = () => {
      if (this.#run !== run) return;
      const position = Math.min(from + (performance.now() - started) / pace, last);
      this.#go(position);
      if (position === last) this.stop();
      else requestAnimationFrame(advance);
    };
    this.#run = run;
    advance();
  }

  stop() {
    this.#run = null;
  }
}
