// The page: its form, its messages and its map. `worker.js` has the data.

import "maplibre-gl/dist/maplibre-gl.css";

import { LngLatBounds, Map as MapLibreMap, NavigationControl, setWorkerUrl } from "maplibre-gl";
import workerUrl from "maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url";
import { showLabels } from "outgrow/maplibre";

import sample from "../../../docs/places.csv?raw";
import { ask } from "./solver.js";

/** @import { GeoJSONSource, MapMouseEvent } from "maplibre-gl" */
/** @import { MapLabels } from "outgrow/maplibre" */
/** @import { Calls } from "./worker.js" */

/** Milliseconds without typing after which the labels are solved again. */
const PAUSE = 150;

const HINT = "Point at a label to see what it stands for.";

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

/** @type {MapLabels | undefined} */
let labels;
/** @type {File} The one on the map. */
let shownFile;
/** What is still to be solved. A later request takes the place of an earlier one. @type {{ file?: File, codePage?: string, isChanged?: boolean }} */
let wanted = {};
let [isWorking, pause, hovers] = [false, 0, 0];

function settings() {
  const [text, priority, column, test, value] = ["text", "priority", "column", "test", "value"].map((id) => element(id).value);
  return { text, priority, column, test, value, fontSize: element("size").valueAsNumber };
}

/** @param {typeof wanted} request */
async function want(request) {
  Object.assign(wanted, request);
  if (isWorking) return;
  isWorking = true;
  element("status").ariaBusy = "true";
  while (wanted.file || wanted.isChanged) {
    const { file, codePage = "windows-1252", isChanged } = wanted;
    // A change of the form is still due if the file turns out to be bad.
    wanted = file ? { isChanged } : {};
    try {
      await (file ? open(file, codePage) : show(performance.now(), await ask("change", settings())));
    } catch (error) {
      element("problem").textContent = `${(file ?? shownFile)?.name}: ${/** @type {Error} */ (error).message}`;
      element("problem").scrollIntoView({ block: "nearest" });
    }
  }
  isWorking = false;
  element("status").ariaBusy = "false";
}

/**
 * @param {File} file
 * @param {string} codePage
 */
async function open(file, codePage) {
  const start = performance.now();
  const { columns, isUnicode, ...summary } = await ask("open", file, codePage, settings());
  /** @type {(id: string, first: string[], chosen: string) => void} */
  const offer = (id, first, chosen) => {
    element(id).replaceChildren(...first.map((name) => new Option(name, "")), ...columns.all.map((name) => new Option(name, name, false, name === chosen)));
  };
  offer("text", ["automatic"], columns.text);
  offer("priority", ["row order"], columns.priority);
  offer("column", [], columns.text);
  element("value").value = "";
  element("title").textContent = (shownFile = file).name;
  element("encoding").value = codePage;
  element("encoding-choice").hidden = isUnicode;
  const bounds = summary.points.reduce((bounds, point) => bounds.extend(point), new LngLatBounds());
  map.fitBounds(bounds, { padding: 50, maxZoom: 14, animate: false });
  await show(start, summary);
}

/**
 * @param {number} start When the request was made.
 * @param {Awaited<ReturnType<Calls["change"]>>} summary
 */
async function show(start, { style, fonts, total, labelled, warnings, points }) {
  const solved = { style, fonts, features: (/** @type {number[]} */ numbers) => ask("features", numbers) };
  if (labels) labels.show(solved);
  else labels = await showLabels(map, solved, { paint: { "circle-color": "#2563eb" } });
  /** @type {GeoJSONSource} */ (map.getSource("dots")).setData({ type: "MultiPoint", coordinates: points });
  const time = Math.round(performance.now() - start);
  element("status").textContent = `${labelled.toLocaleString("en")} of ${total.toLocaleString("en")} rows labelled in ${time} ms`;
  element("status").title = warnings.join("\n");
  element("problem").textContent = warnings.filter((warning) => warning.startsWith("skipped")).join("\n");
  element("card").textContent = HINT;
  hovers++;
}

/** @param {MapMouseEvent} event */
async function describe({ point }) {
  // Until its tiles are drawn anew, the map has the rows of the last filter.
  if (!labels || isWorking || !map.isSourceLoaded(labels.source)) return;
  const [feature] = map.queryRenderedFeatures(point, { layers: labels.layers });
  const hover = ++hovers;
  const text = feature && (await ask("describe", Number(feature.id), map.getZoom()));
  if (hover === hovers) element("card").textContent = text || HINT;
}

map.on("mousemove", describe);
map.on("click", describe);
element("settings").addEventListener("input", () => {
  clearTimeout(pause);
  pause = window.setTimeout(() => want({ isChanged: true }), PAUSE);
});
element("settings").addEventListener("submit", (/** @type {Event} */ event) => event.preventDefault());
element("encoding").addEventListener("change", () => want({ file: shownFile, codePage: element("encoding").value }));
element("file").addEventListener("change", () => {
  want({ file: element("file").files[0], codePage: undefined });
  // Or else choosing the same file again, once it is corrected, would be no change.
  element("file").value = "";
});
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  const file = event.dataTransfer?.files[0];
  if (file) want({ file, codePage: undefined });
});
want({ file: new File([sample], "Places from GeoNames") });
