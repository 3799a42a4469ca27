// Repeated calls, with nothing freed by hand and no collection forced.

import assert from "node:assert/strict";
import { test } from "node:test";

import { createIndex, minzooms } from "outgrow";

import { SAMPLE, asColumns, random, readPlaces } from "./places.js";

const MIB = 2 ** 20;

/** @type {WeakRef<WebAssembly.Memory>[]} */
const memories = [];
const { instantiate } = WebAssembly;
WebAssembly.instantiate = async (...args) => {
  const instance = await instantiate(...args);
  memories.push(new WeakRef(instance.exports.memory));
  return instance;
};

async function heldBytes() {
  // A weak reference holds on until the task that made it ends.
  await new Promise(setImmediate);
  return memories.reduce((sum, memory) => sum + (memory.deref()?.buffer.byteLength ?? 0), 0);
}

const places = asColumns(readPlaces(SAMPLE));

test("results, errors and queries leave no memory behind", async () => {
  const index = await createIndex(places);
  const repeat = async () => {
    for (let round = 0; round < 40; round++) {
      await minzooms(places, { priority: "population" });
      await assert.rejects(minzooms(places, { priority: "name" }));
      for (let query = 0; query < 10; query++) index.visible({ bounds: [-180, -90, 180, 90], zoom: 4 });
    }
    return heldBytes();
  };
  assert.equal(await repeat(), await repeat());
});

test("dropped indexes are collected", async (t) => {
  const next = random(1);
  const [lon, lat] = [360, 80].map((span) => Float64Array.from({ length: 30_000 }, () => span * next()));
  let [made, most] = [0, 0];
  for (let round = 0; round < 60; round++) {
    await createIndex({ lon, lat }, { radius: 5 });
    made += memories.at(-1).deref().buffer.byteLength;
    most = Math.max(most, await heldBytes());
  }
  t.diagnostic(`${Math.round(most / MIB)} MiB held at most, of ${Math.round(made / MIB)} made`);
  assert.ok(most < made / 3);
});

test("a thousand small indexes share a few memories", async () => {
  const [before, indexes] = [memories.length, []];
  for (let lon = 0; lon < 1000; lon++) indexes.push(await createIndex([{ lon: lon / 10, lat: 0, name: `${lon}` }]));
  assert.ok(memories.length - before <= 2);
  indexes.forEach((index, at) => assert.equal(index.label(0).text, `${at}`));
});
