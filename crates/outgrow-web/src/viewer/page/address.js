// What the address keeps: `#zoom/latitude/longitude`, or `#zoom/y/x`, and then as in a query
//
//   id=…      the selected place, with nth=… if it is not the first label of that id;
//   off=…     each group that is off, or, where those are the most,
//   only=…    each group that is on, or `none`.
//
// Places and groups go by name, so that an address still fits a page that is made from newer data.

import { toCoordinates, toPosition } from "./coordinates.js";
import { NOBODY } from "./places.js";

/** @import { Camera, View } from "./camera.js" */
/** @import { Places } from "./places.js" */
/** @typedef {{ selected: number, isOn: (group: number) => boolean }} Choices */

/**
 * @param {Camera} camera
 * @param {number} selected
 */
export function toHash({ places, x, y, zoom }, selected) {
  const digits = Math.ceil(5 + zoom * Math.log10(2));
  const [east, north] = toCoordinates(places, x, y).map((value) => (places.isGlobe ? Number(value.toPrecision(digits)) : value));
  const query = new URLSearchParams();
  if (selected !== NOBODY) {
    const nth = labelsOf(places, places.ids[selected]).indexOf(selected) + 1;
    query.set("id", places.ids[selected]);
    if (nth > 1) query.set("nth", `${nth}`);
  }
  const [on, off] = [0, 1].map((isOff) => places.groupNames.filter((_, group) => places.isOff[group] === isOff));
  if (off.length <= on.length) off.forEach((name) => query.append("off", name));
  else if (on.length > 0) on.forEach((name) => query.append("only", name));
  else query.set("none", "");
  return [`#${Math.ceil(zoom * 1e4 - 1e-6) / 1e4}/${north}/${east}`, `${query}`].filter(Boolean).join("&");
}

/**
 * What an address states. One with a view alone makes no choices.
 * @param {Places} places
 * @param {string} hash
 * @returns {{ view?: View, choices?: Choices }}
 */
export function parseHash(places, hash) {
  const [path, ...rest] = hash.slice(1).split("&");
  const [zoom, north, east] = path.split("/").map(parseFloat);
  const [x, y] = toPosition(places, east, north);
  const view = [x, y, zoom].every(Number.isFinite) ? { x, y, zoom } : undefined;
  if (rest.length === 0) return { view };

  const query = new URLSearchParams(rest.join("&"));
  const listsOn = query.has("only") || query.has("none");
  const listed = new Set(query.getAll(listsOn ? "only" : "off"));
  const selected = labelsOf(places, query.get("id"))[Number(query.get("nth") ?? 1) - 1] ?? NOBODY;
  return { view, choices: { selected, isOn: (group) => listed.has(places.groupNames[group]) === listsOn } };
}

/**
 * @param {Places} places
 * @param {string | null} id
 */
function labelsOf({ ids }, id) {
  return [...ids.keys()].filter((label) => ids[label] === id);
}
