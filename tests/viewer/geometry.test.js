import assert from "node:assert/strict";
import { test } from "node:test";
import { bundlesOf, drawEdges, edgesAt, neighborsOf } from "../../gme_core/viewer/frontend/edges.js";
import * as geometry from "../../gme_core/viewer/frontend/geometry.js";
import { gap, overlap, placed, spotsAround } from "../../gme_core/viewer/frontend/placement.js";
import { Search } from "../../gme_core/viewer/frontend/search.js";

const SIZE = { width: 452, height: 252 };

function seeded(state = 1) {
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

function assertClose(actual, expected) {
  assert.equal(actual.length, expected.length);
  for (const [i, value] of expected.entries())
    assert.ok(Math.abs(actual[i] - value) < 1e-3, `${actual} is not ${expected}`);
}

test("a map is fitted without distortion, with y upwards, and left-out nodes stay out", () => {
  const { positions, origin } = geometry.fitted([0, 0, 4, 1, NaN, 7], { width: 652, height: 600 });
  assertClose(positions.subarray(0, 4), [-300, 75, 300, -75]);
  assert.ok(Number.isNaN(positions[4]) && Number.isNaN(positions[5]));
  assertClose(origin, [-300, 75]);
  assertClose(geometry.fitted([3, 3, 3, 3], SIZE).positions, [0, 0, 0, 0]);
});

test("zooming keeps what is under the pointer, and the screen maps back", () => {
  const [random, pointer] = [seeded(), [40, 200]];
  let camera = geometry.panned(geometry.WHOLE, [30, -9]);
  const before = geometry.fromScreen(pointer, camera, SIZE);
  for (let turn = 0; turn < 50; turn++) camera = geometry.zoomed(camera, 3 * random(), pointer, SIZE);
  assertClose(geometry.toScreen(...before, camera, SIZE), pointer);
});

test("turning in 3D keeps the scale", () => {
  const axes = Float32Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  const squares = (angles) =>
    geometry.projected(axes, angles, SIZE).positions.reduce((sum, x) => sum + x ** 2 / 113 ** 2, 0);
  assertClose([squares([0, 0]), squares([0.7, -2])], [2, 2]);
});

test("a lasso may be concave", () => {
  const cup = [
    [0, 0],
    [3, 0],
    [3, 3],
    [2, 3],
    [2, 1],
    [1, 1],
    [1, 3],
    [0, 3],
  ];
  assert.deepEqual(
    [0.5, 1.5, 2.5, 3.5].map((x) => geometry.isInside(x, 2, cup)),
    [true, false, true, false],
  );
  assert.equal(geometry.isInside(NaN, NaN, cup), false);
});

test("the nearest node must be within reach", () => {
  const positions = Float32Array.of(NaN, NaN, 0, 0, 5, 0);
  assert.deepEqual([geometry.nearest(positions, [4, 0], 2), geometry.nearest(positions, [4, 9], 2)], [2, null]);
});

test("ranking agrees with a plain sort, and puts the missing last", () => {
  const random = seeded();
  const values = Float32Array.from({ length: 500 }, () => (random() < 0.1 ? NaN : Math.floor(40 * random()) - 20.5));
  const nodes = Uint32Array.from(values.keys()).reverse();
  const known = (node) => (Number.isNaN(values[node]) ? -99 : values[node]);
  assert.deepEqual(
    [...geometry.ranked(nodes, values)],
    [...nodes].sort((a, b) => known(b) - known(a)),
  );
});

test("the name of a split class goes to its larger part", () => {
  const random = seeded();
  const positions = Float32Array.from({ length: 2000 }, (_, i) => random() + (i % 2 || i > 600 ? 0 : 100));
  const [patch] = geometry.patchesOf([...Array(1000).keys()], positions, new Uint8Array(1000), 5);
  assert.ok(patch.count === 1000 && patch.x > 0 && patch.x < 1 && patch.radius < 1);
});

test("a name overlaps no other, and has a leader unless its own dot is the only one near", () => {
  const random = seeded();
  const marks = Array.from({ length: 200 }, () => ({ x: 30 + 390 * random(), y: 20 + 210 * random(), radius: 3 }));
  const names = marks.map((owner, i) => {
    const spots = spotsAround(owner, 30, 10, i < 15 ? 3 : 0);
    return { text: i, width: 30, height: 10, owner, spots, mayCover: i < 15 };
  });
  const shown = placed(names, marks, SIZE);
  assert.deepEqual(
    shown.slice(0, 15).map(({ text }) => text),
    [...Array(15).keys()],
  );
  assert.ok(shown.length > 30 && shown.some(({ leader }) => leader));
  for (const [i, name] of shown.entries()) {
    assert.ok(!shown.slice(0, i).some((other) => overlap(name, other)));
    assert.ok(name.x >= 15 && name.x <= 437 && name.y >= 5 && name.y <= 247);
    if (!name.leader)
      assert.deepEqual(
        marks.filter((mark) => gap(name, mark) < 3),
        [name.owner],
      );
  }
});

test("a heavier edge is wider, and so is a band of heavier edges", () => {
  const [edges, edgeWeights, widths] = [Uint8Array.of(0, 1, 1, 2), Float32Array.of(0.2, 9), []];
  const pen = { beginPath() {}, moveTo() {}, lineTo() {}, stroke: () => widths.push(pen.lineWidth) };
  const viewport = { positions: Float32Array.of(0, 0, 50, 0, 50, 50), camera: geometry.WHOLE, size: SIZE };
  globalThis.devicePixelRatio = 1;
  drawEdges(pen, [0, 1], { edges, edgeWeights, negative: null }, viewport, null);
  assert.deepEqual(widths, [0.99, 3]);
  assert.deepEqual(bundlesOf(edges, [0, 0, 1], [0, 1], edgeWeights), [{ from: 0, to: 1, count: 9 }]);
});

test("a search needs no accents, and prefers the name as it was typed", () => {
  const nodes = { ids: ["a", "b", "c", "d"], names: ["Türkiye", "Łódź", "Peru", "Perú"] };
  const found = (text) => [...new Search().find(nodes, Uint32Array.of(0, 1, 2, 3), text).best];
  assert.deepEqual(["Turkiye", "TÜRK", "lodz", "peru", "Perú"].map(found), [[0], [0], [1], [2, 3], [3]]);
});

test("edges are drawn in full while they are few, then those inside, then as bands", () => {
  const [edges, mask] = [Uint8Array.of(0, 1, 1, 2, 2, 0, 2, 3, 3, 4, 1, 3), Uint8Array.of(1, 1, 1, 0, 0)];
  assert.deepEqual(edgesAt(edges, mask, 5), { chosen: [0, 1, 2, 3, 5], isWhole: true });
  assert.deepEqual(edgesAt(edges, mask, 4), { chosen: [0, 1, 2], isWhole: false });
  assert.equal(edgesAt(edges, mask, 2), null);
  assert.deepEqual(bundlesOf(edges, [4, 4, 4, 2, 7], [4, 2]), [{ from: 0, to: 1, count: 2 }]);
  assert.deepEqual(neighborsOf(edges, 3), [2, 4, 1]);
});
