import "maplibre-gl/dist/maplibre-gl.css";

import { LngLatBounds, Map as MapLibreMap, NavigationControl, setWorkerUrl } from "maplibre-gl";
import workerUrl from "maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url";
import { addLabels } from "outgrow/maplibre";

import sample from "../../../docs/places.csv?raw";
import { columnsOf, filter, parse } from "./rows.js";

/** @import { GeoJSONSource, MapMouseEvent } from "maplibre-gl" */

/** Beyond this many, the dots behind the labels are a sample. */
const MOST_DOTS = 30_000;

/** @type {(id: string) => any} */
const element = (id) => document.getElementById(id);

setWorkerUrl(workerUrl);
const map = new MapLibreMap({
  container: "map",
  minZoom: 0,
  maxPitch: 0,
  dragRotate: false,
  style: {
    version: 8,
    sources: { dots: { type: "geojson", data: { type: "FeatureCollection", features: [] } } },
    layers: [{ id: "dots", type: "circle", source: "dots", paint: { "circle-radius": 1.5, "circle-color": "#bfccd9" } }],
  },
  attributionControl: { customAttribution: "Sample places: GeoNames, CC BY 4.0" },
});
map.addControl(new NavigationControl({ showCompass: false }));
map.touchZoomRotate.disableRotation();
map.keyboard.disableRotation();

const labels = await addLabels(map, [], { icon: 5, anchor: "auto", properties: "none" }, { paint: { "circle-color": "#2563eb" } });
let rows = parse(sample);

/** Solves the rows that pass the filter, and returns a sample of their points. */
async function settle() {
  const kept = filter(rows, element("column").value, element("test").value, element("value").value);
  const start = performance.now();
  await labels.setData(rows.wrap(kept), {
    text: element("text").value || undefined,
    priority: element("priority").value || undefined,
    fontSize: element("size").valueAsNumber,
    skipInvalid: true,
  });
  const [{ index }, time] = [labels, Math.round(performance.now() - start)];
  element("status").textContent = `${kept.length.toLocaleString("en")} of ${rows.items.length.toLocaleString("en")} rows, solved and on the map in ${time} ms`;
  element("status").title = index.zooms.warnings.join("\n");
  element("problem").textContent = index.zooms.warnings.filter((warning) => warning.startsWith("skipped")).join("\n");

  const points = [];
  for (let row = 0, { length } = index.zooms.minzoom; row < length; row += Math.ceil(length / MOST_DOTS)) {
    const label = index.label(row);
    if (label) points.push(label.point);
  }
  /** @type {GeoJSONSource} */ (map.getSource("dots")).setData({ type: "MultiPoint", coordinates: points });
  return points;
}

/**
 * @param {string} title
 * @param {string} text
 */
async function open(title, text) {
  rows = parse(text);
  const columns = columnsOf(rows);
  /** @type {(id: string, first: string[], likely: RegExp) => void} */
  const offer = (id, first, likely) => {
    element(id).replaceChildren(...first.map((name) => new Option(name, "")), ...columns.map((name) => new Option(name, name)));
    const chosen = columns.find((name) => likely.test(name));
    if (chosen) element(id).value = chosen;
  };
  offer("text", ["automatic"], /^name$/i);
  offer("priority", ["row order"], /^pop/i);
  offer("column", [], /^name$/i);
  element("value").value = "";
  element("title").textContent = title;
  const bounds = new LngLatBounds();
  for (const point of await settle()) bounds.extend(point);
  if (!bounds.isEmpty()) map.fitBounds(bounds, { padding: 50, maxZoom: 14, animate: false });
}

/** @param {Error} error */
function report(error) {
  element("status").textContent = "";
  element("problem").textContent = error.message;
}

/** @param {File | undefined} file */
function take(file) {
  file?.text().then((text) => open(file.name, text)).catch(report);
}

/** @param {MapMouseEvent} event */
function describe({ point }) {
  const [feature] = map.queryRenderedFeatures(point, { layers: labels.layers });
  const [{ index }, zoom, row] = [labels, map.getZoom(), Number(feature?.id)];
  // Until its tiles are drawn anew, the map has the rows of the last filter.
  const label = feature && map.isSourceLoaded(labels.source) && index.label(row, zoom);
  if (!label) return;
  const names = Array.from(index.hidden(row, zoom).slice(0, 6), (hidden) => index.label(hidden)?.text);
  const next = label.nextZoom === null ? "" : ` The next appears at zoom ${label.nextZoom.toFixed(2)}.`;
  const list = `${names.join(", ")}${label.hiddenCount > names.length ? " and others" : ""}`;
  element("card").textContent = `${label.text} ${names.length > 0 ? `stands for ${label.hiddenCount} more: ${list}.${next}` : "hides nothing."}`;
}

map.on("mousemove", describe);
map.on("click", describe);
element("settings").addEventListener("input", () => settle().catch(report));
element("settings").addEventListener("submit", (/** @type {Event} */ event) => event.preventDefault());
element("file").addEventListener("change", () => take(element("file").files[0]));
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  take(event.dataTransfer?.files[0]);
});
await open("Places from GeoNames", sample).catch(report);
