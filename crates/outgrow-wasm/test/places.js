// The places that tests and the benchmark run on, in each form that the package takes.

import { readFileSync } from "node:fs";
import { join } from "node:path";

import Papa from "papaparse";

export const ROOT = join(import.meta.dirname, "../../..");
export const SAMPLE = join(ROOT, "docs/places.csv");
export const PLACES = process.env.OUTGROW_PLACES ?? SAMPLE;

/** One runs east and one north-east. */
export const STREETS = {
  type: "FeatureCollection",
  features: Object.entries({ "High Street": [[0, 0], [0.04, 0]], "Mill Lane": [[0, 0.001], [0.02, 0.021]] }).map(([name, coordinates]) => {
    return { type: "Feature", geometry: { type: "LineString", coordinates }, properties: { name } };
  }),
};

/** Records whose cells are all texts. */
export function parseCsv(text) {
  return Papa.parse(text, { header: true, skipEmptyLines: true }).data;
}

export function readPlaces(file = PLACES) {
  return parseCsv(readFileSync(file, "utf8")).map(({ name, longitude, latitude, population, country }) => {
    return { name, lon: Number(longitude), lat: Number(latitude), population: Number(population), country };
  });
}

export function asColumns(places) {
  return {
    lon: Float64Array.from(places, ({ lon }) => lon),
    lat: Float64Array.from(places, ({ lat }) => lat),
    name: places.map(({ name }) => name),
    population: Int32Array.from(places, ({ population }) => population),
    country: places.map(({ country }) => country),
  };
}

export function asGeoJson(places) {
  const feature = ({ lon, lat, ...properties }) => ({ type: "Feature", geometry: { type: "Point", coordinates: [lon, lat] }, properties });
  return { type: "FeatureCollection", features: places.map(feature) };
}

/** Numbers from 0 to 1, the same for the same seed. */
export function random(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** A point in tiles at zoom 0, by arithmetic that shares nothing with what is tested. */
export function project([lon, lat]) {
  return [lon / 360 + 0.5, 0.5 - Math.log(Math.tan(Math.PI / 4 + (lat * Math.PI) / 360)) / (2 * Math.PI)];
}

/** West, south, east and north of a window. */
export function boundsOf({ center, zoom, width, height }) {
  const [[x, y], scale] = [project(center), 2 * 512 * 2 ** zoom];
  const lat = (down) => (Math.atan(Math.sinh((0.5 - down) * 2 * Math.PI)) * 180) / Math.PI;
  return [(x - width / scale - 0.5) * 360, lat(y + height / scale), (x + width / scale - 0.5) * 360, lat(y - height / scale)];
}
