import assert from "node:assert/strict";
import { test } from "node:test";
import { decode } from "../../gme_core/viewer/frontend/scene.js";
import { Steering } from "../../gme_core/viewer/frontend/steering.js";

function frame(k, draft = null, nodes = 10) {
  return {
    key: `k${k}`,
    draft,
    sliderState: { context: "c", values: { k: String(k) } },
    dimensions: 2,
    coordinates: { length: 2 * nodes },
  };
}

function steered(context, ...held) {
  context.mock.timers.enable({ apis: ["setTimeout"] });
  const seen = { shown: null, told: [] };
  const steering = new Steering(
    (shown) => Object.assign(seen, { shown }),
    (change, gesture) => seen.told.push({ ...change, gesture }),
  );
  steering.follow("c", { k: "1" });
  const receive = (each, isAsked = true) => steering.receive(each, seen.shown, isAsked);
  receive(frame(1));
  for (const k of held) receive(frame(k), false);
  return { steering, seen, receive };
}

test("a drag over held values shows each, and tells the host only where it ended", (context) => {
  const { steering, seen } = steered(context, 2, 3);
  assert.equal(seen.shown.key, "k1");
  for (const k of ["2", "3"]) {
    steering.move({ k }, true);
    assert.equal(seen.shown.key, `k${k}`);
  }
  steering.follow("c", { k: "1" });
  steering.move({ k: "3" });
  context.mock.timers.tick(1000);
  assert.deepEqual([seen.shown.key, seen.told.map(({ k }) => k)], ["k3", ["3"]]);
});

test("a drag over other values asks for one at a time, as one gesture", (context) => {
  const { steering, seen, receive } = steered(context);
  for (const k of ["2", "3", "4"]) steering.move({ k }, true);
  assert.equal(seen.shown.key, "k1");
  receive(frame(2, 0));
  assert.deepEqual([seen.shown.key, seen.told.map(({ k }) => k)], ["k2", ["2", "4"]]);
  steering.move({ k: "5" });
  steering.move({ k: "6" });
  assert.equal(new Set(seen.told.map(({ gesture }) => gesture)).size, 2);
});

test("a late draft or a stale answer does not replace the wanted map", (context) => {
  const { steering, seen, receive } = steered(context, 2);
  steering.move({ k: "2" });
  for (const late of [frame(2, 1), frame(3)]) receive(late);
  assert.deepEqual([seen.shown.key, seen.shown.draft], ["k2", null]);
});

test("held maps are bounded by their number and their size", (context) => {
  const { steering, receive } = steered(context, ...Array(100).keys());
  assert.equal(steering.held.size, 40);
  receive(frame(200, null, 500_000), false);
  assert.equal(steering.held.size, 3);
});

test("a scene of another version is refused", () => {
  const header = new TextEncoder().encode('{"version":1}');
  assert.throws(() => decode(Uint8Array.of(...new Uint8Array(32), header.length, 0, 0, 0, ...header)), /version 2/);
});
