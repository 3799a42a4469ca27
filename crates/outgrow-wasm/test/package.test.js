// The tarball as a user gets it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { EXAMPLES } from "./manual.js";
import { ROOT } from "./places.js";
import { makeSite } from "./site.js";

const site = makeSite(["maplibre-gl"]);
const installed = join(site.folder, "node_modules/outgrow");

function run(program, ...args) {
  return execFileSync(program, args, { cwd: site.folder, encoding: "utf8" }).trim();
}

test("the examples print what they say in Node", () => {
  assert.ok(EXAMPLES.length >= 4);
  for (const { code, output } of EXAMPLES) {
    site.write("example.mjs", code);
    assert.equal(run(process.execPath, "example.mjs"), output);
  }
});

test("the module takes at most 700 kB gzipped", (t) => {
  const size = (name) => gzipSync(readFileSync(join(installed, "dist", name))).length;
  for (const name of ["outgrow.wasm", "outgrow-full.wasm", "outgrow-shapes.wasm", "NotoSans-Regular.ttf"]) t.diagnostic(`${name}: ${size(name)} bytes`);
  assert.ok(size("outgrow.wasm") <= 700_000);
});

test("the package has its licences and notices", () => {
  const text = (...path) => readFileSync(join(...path), "utf8");
  for (const name of ["LICENSE-MIT", "LICENSE-APACHE"]) assert.equal(text(installed, name), text(ROOT, name));
  assert.match(text(installed, "NOTICE"), /SIL OPEN FONT LICENSE.*harfrust/s);
});

test("the types take every option that Rust declares, and refuse mistakes", () => {
  const declared = readFileSync(join(ROOT, "crates/outgrow-job/src/options/mod.rs"), "utf8").matchAll(/^ {8}(\w+): .* = ".*",$/gm);
  const names = Array.from(declared, ([, name]) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase()));
  assert.ok(names.length > 30);
  site.write("user.mts", `
    import { createIndex, minzooms, solve, OutgrowError, type Label, type LabelOptions, type ShapeOptions } from "outgrow";
    import { addLabels, type MapOptions } from "outgrow/maplibre";
    import type { Map } from "maplibre-gl";

    type OfTheCommand = "maxZoom" | "tileUrl" | "bucketSize";
    const names: (keyof (LabelOptions & ShapeOptions & MapOptions) | OfTheCommand)[] = ${JSON.stringify(names)};
    interface Place { name: string }
    declare const places: Place[], map: Map;
    const zooms: Float64Array = (await minzooms(places, { priority: ["a", "b"], textScale: [[4, 1], [9, 2]], anchor: ["left"], font: new Uint8Array() })).minzoom;
    const by: Int32Array = (await solve({ x: zooms, rate: [1] }, { shape: "cube" })).eliminatedBy;
    const labels: Label[] = (await createIndex(places)).visible({ bounds: [0, 0, 1, 1], zoom: 1.5 });
    await (await addLabels(map, places, { icon: 6 }, { beforeId: "roads" })).setData(places, { text: "name" });
    const row = (error: unknown) => (error instanceof OutgrowError ? error.row : undefined);
    // @ts-expect-error
    await minzooms(places, { fontsize: 12 });
    // @ts-expect-error
    await solve(places, { shape: "blob" });
    // @ts-expect-error
    await minzooms("places.csv");
  `);
  assert.equal(run("tsc", "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2022", "user.mts"), "");
});
