// Plays frames that came with the figure, without asking the server: the softmax sweeps, in which only
// colours change, or a parameter sweep, in which the nodes move too.

const SHADES = 5;
const UNDECIDED = [190, 195, 202];

// A colour from pale (the node is undecided) to full (it belongs to one cluster).
function shadesOf(hex) {
  const full = [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));
  return Array.from({ length: SHADES }, (_, step) => {
    const weight = 0.45 + (0.55 * step) / (SHADES - 1);
    return `rgb(${full.map((value, i) => Math.round(weight * value + (1 - weight) * UNDECIDED[i]))})`;
  });
}

class Player {
  constructor(map) {
    this.map = map;
    this.bar = element("div", map.root, { className: "gme-player" });
    this.button = element("button", this.bar, { type: "button" });
    this.slider = element("input", this.bar, { type: "range", min: 0 });
    this.caption = element("span", this.bar);
    this.button.onclick = () => (this.playing ? this.rest() : this.play());
    this.slider.oninput = () => {
      this.stop();
      this.show(Number(this.slider.value));
    };
    this.slider.onchange = () => this.rest();
    this.slider.onkeydown = (event) => {
      const step = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
      if (!step) return;
      event.preventDefault();
      this.position = Math.min(Math.max(Math.round(this.position) + step, 0), this.last);
      this.rest();
    };
    this.load(null);
  }

  load(animation) {
    this.animation = animation;
    this.bar.hidden = !animation;
    this.isShowing = false;
    this.stop();
    if (!animation) return;
    this.shades = animation.colours.map(shadesOf);
    this.frames = animation.frames.map((frame) => ({
      ...frame,
      colours: unpack(frame.colours),
      shares: frame.shares && unpack(frame.shares),
      places: frame.places && unpack(frame.places, Float32Array),
    }));
    this.moves = Boolean(this.frames[0].places);
    this.last = this.frames.length - 1;
    Object.assign(this.slider, { max: this.last, step: this.moves ? 0.02 : 1, ariaLabel: animation.name });
    this.describe(this.moves ? 0 : this.last);
  }

  describe(position) {
    this.slider.value = this.position = position;
    const { caption, mark } = this.frames[Math.round(position)];
    this.slider.ariaValueText = this.caption.textContent = caption;
    window.dispatchEvent(new CustomEvent("gme-frame", { detail: mark }));
  }

  show(position) {
    this.describe(position);
    this.isShowing = this.moves || position < this.last;
    this.map.repaint();
  }

  colourOf(node) {
    const { colours, shares } = this.frames[Math.round(this.position)];
    return this.shades[colours[node]][shares ? Math.floor((shares[node] * SHADES) / 256) : SHADES - 1];
  }

  placeOf(node) {
    const [from, to] = [Math.floor(this.position), Math.ceil(this.position)].map((frame) => this.frames[frame].places);
    const share = this.position % 1;
    return [2 * node, 2 * node + 1].map((i) => (1 - share) * from[i] + share * to[i]);
  }

  // Settles on the nearest frame. Nodes that moved are handed to Plotly, so that hovering finds them.
  rest() {
    this.stop();
    this.show(Math.round(this.position));
    if (!this.moves) return;
    this.map.enqueue("rest", async () => {
      const position = this.position;
      const nodes = Array.from(this.map.plot._fullData[0].customdata);
      const [x, y] = [0, 1].map((axis) => nodes.map((node) => this.placeOf(node)[axis]));
      await Plotly.restyle(this.map.plot, { x: [x], y: [y], "marker.color": [nodes.map((node) => this.colourOf(node))] }, 0);
      this.isShowing = this.playing || position !== this.position;
      this.map.rescan();
    });
  }

  play() {
    const run = (this.playing = {});
    this.button.textContent = "Pause";
    const [from, started] = [this.position % this.last, performance.now()];
    const pace = this.moves ? 1100 : Math.min(700, 6000 / this.last);
    const advance = () => {
      if (this.playing !== run) return;
      const position = Math.min(from + (performance.now() - started) / pace, this.last);
      if (position === this.last) return this.describe(position), this.rest();
      if (this.moves || Math.floor(position) !== this.position) this.show(this.moves ? position : Math.floor(position));
      requestAnimationFrame(advance);
    };
    advance();
  }

  stop() {
    this.playing = null;
    this.button.textContent = this.animation?.play ?? "";
  }
}
