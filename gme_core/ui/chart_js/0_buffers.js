// Puts a map's traces together from the binary buffers that buffers.py took out of them.

const MOST_MARKERS = 100000;
const buffers = (window.gmeBuffers ??= new Map());

// Resolves once every named buffer has come, or `isStale()` says that a newer map is waiting.
async function buffersFor(digests, isStale) {
  while (!isStale() && !Object.values(digests).every((digest) => buffers.has(digest))) {
    await new Promise((resolve) => {
      window.addEventListener("gme-buffer", resolve, { once: true });
      setTimeout(resolve, 250);
    });
  }
  return isStale() ? null : Object.fromEntries(Object.entries(digests).map(([name, digest]) => [name, buffers.get(digest)]));
}

function setPath(target, path, value) {
  const keys = path.split(".");
  const last = keys.pop();
  keys.reduce((object, key) => (object[key] = { ...object[key] }), target)[last] = value;
}

// A number from 0 to 1 that a node keeps, so that zooming in only adds to the sample.
function lotOf(node) {
  const mixed = Math.imul(node ^ (node >>> 15), 0x85ebca6b);
  return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 0) / 2 ** 32;
}

class Nodes {
  constructor(traces, contents, enlarged) {
    Object.assign(this, { traces, contents, enlarged });
    this.traceOf = new Uint16Array(contents.trace.buffer);
    this.all = [];
    this.traceOf.forEach((trace, node) => trace < traces.length && this.all.push(node));
    this.findings = new Uint32Array(contents.findings.buffer);
  }

  numbers(name) {
    const values = new Float32Array(this.contents[name].buffer);
    return name === "marker.size" ? values.map((size) => size * this.enlarged) : values;
  }

  words(name) {
    return (this.contents[name].words ??= JSON.parse(new TextDecoder().decode(this.contents[name].buffer)));
  }

  // The nodes within `ranges`, or a sample of them if there are too many, and how many lie there.
  within(ranges) {
    if (this.all.length <= MOST_MARKERS) return { drawn: this.all, count: this.all.length };
    const [x, y] = ["x", "y"].map((name) => this.numbers(name));
    const [[left, right], [bottom, top]] = ranges ?? [0, 1].map(() => [-Infinity, Infinity]);
    const inside = this.all.filter((node) => x[node] >= left && x[node] <= right && y[node] >= bottom && y[node] <= top);
    const lots = Float32Array.from(inside, lotOf).sort();
    const drawn = inside.filter((node) => !(Math.fround(lotOf(node)) > lots[MOST_MARKERS - 1])).slice(0, MOST_MARKERS);
    return { drawn, count: inside.length };
  }

  // Plotly's traces for these nodes.
  tracesOf(drawn) {
    const members = this.traces.map(() => []);
    for (const node of drawn) members[this.traceOf[node]].push(node);
    const [texts, findings] = [this.words("descriptions"), this.words("finding-texts")];
    return this.traces.map((skeleton, number) => {
      if (!skeleton.meta) return skeleton;
      const [trace, nodes] = [{ ...skeleton }, members[number]];
      for (const [path, name] of Object.entries(skeleton.meta.arrays)) {
        const values = this.numbers(name);
        setPath(trace, path, skeleton.meta.nodes ? Float32Array.from(nodes, (node) => values[node]) : values);
      }
      if (!skeleton.meta.nodes) return trace;
      trace.customdata = Int32Array.from(nodes);
      trace.text = nodes.map((node) => texts[node].replace("\x1f", () => findings[this.findings[node]]));
      return trace;
    });
  }

  // All the nodes, as traces that `readScene` can read. Plotly has filled in the colour scales of `drawn`.
  whole(drawn) {
    const members = this.traces.map(() => []);
    for (const node of this.all) members[this.traceOf[node]].push(node);
    return drawn.map(({ meta, marker }) => {
      const nodes = members[this.traces.findIndex((trace) => trace.meta?.number === meta.number)];
      const trace = { customdata: nodes, marker };
      for (const [path, name] of Object.entries(meta.arrays)) {
        const values = this.numbers(name);
        setPath(trace, path, Float32Array.from(nodes, (node) => values[node]));
      }
      return trace;
    });
  }
}
