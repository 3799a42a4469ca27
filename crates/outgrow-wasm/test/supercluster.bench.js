// outgrow and supercluster side by side. Each round runs every contender once, and medians are printed.

import { cpus } from "node:os";

import { createIndex, minzooms } from "outgrow";
import Supercluster from "supercluster";

import { asColumns, asGeoJson, boundsOf, random, readPlaces } from "./places.js";

const ROUNDS = Number(process.env.ROUNDS ?? 7);

// Supercluster joins points that are 40 pixels apart, where these disks touch.
const DISKS = { priority: "population", radius: 20, padding: 0 };

const places = readPlaces();
const [columns, geojson] = [asColumns(places), asGeoJson(places)];

/** The times of each contender: the first, and the median of the others. */
async function race(contenders) {
  const times = Object.keys(contenders).map(() => []);
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [place, contender] of Object.values(contenders).entries()) {
      globalThis.gc();
      const start = performance.now();
      await contender();
      times[place].push(performance.now() - start);
    }
  }
  const summary = ([first, ...rest]) => ({ first, median: rest.sort((a, b) => a - b)[rest.length >> 1] });
  return Object.keys(contenders).map((name, place) => ({ name, ...summary(times[place]) }));
}

console.log(`${places.length} places; Node ${process.version}; ${cpus()[0].model}\n`);
let clusters, index;
const builds = await race({
  "supercluster `load`": () => (clusters = new Supercluster({ radius: 40 }).load(geojson.features)),
  "`minzooms`, disks, columns": () => minzooms(columns, DISKS),
  "`minzooms`, disks, GeoJSON": () => minzooms(geojson, DISKS),
  "`createIndex`, disks, columns": async () => (index = await createIndex(columns, DISKS)),
  "`createIndex`, disks, GeoJSON": () => createIndex(geojson, DISKS),
  "`minzooms`, names, columns": () => minzooms(columns, { priority: "population" }),
});
console.log("| Call | First | Later | Times faster |\n|---|--:|--:|--:|");
for (const { name, first, median } of builds) {
  console.log(`| ${name} | ${first.toFixed(0)} ms | ${median.toFixed(0)} ms | ${(builds[0].median / median).toFixed(1)} |`);
}

const next = random(1);
const views = Array.from({ length: 2000 }, () => {
  const [{ lon, lat }, zoom] = [places[Math.floor(next() * places.length)], 2 + Math.floor(next() * 11)];
  return { zoom, bounds: boundsOf({ center: [lon, lat], zoom, width: 1280, height: 720 }) };
});
const found = [];
const count = (place, query) => () => (found[place] = views.reduce((sum, view) => sum + query(view).length, 0));
const queries = await race({
  "supercluster `getClusters`": count(0, ({ bounds, zoom }) => clusters.getClusters(bounds, zoom)),
  "`index.visible`": count(1, (view) => index.visible(view)),
});
console.log("\n| Query | Time | Results |\n|---|--:|--:|");
for (const [place, { name, median }] of queries.entries()) {
  console.log(`| ${name} | ${((1000 * median) / views.length).toFixed(0)} µs | ${(found[place] / views.length).toFixed(0)} |`);
}
