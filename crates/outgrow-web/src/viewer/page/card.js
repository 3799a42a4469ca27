// The card that tells about the selected place.

import { Clusters } from "./clusters.js";
import { describePlace } from "./coordinates.js";
import { element, typed } from "./dom.js";
import { DELAYS, NOBODY, isShown } from "./places.js";

/** @import { Places } from "./places.js" */

export class Card {
  /** @type {Clusters | undefined} Built when the first card opens. */
  #clusters;
  #shownFor = "";

  /** @param {Places} places */
  constructor(places) {
    this.places = places;
  }

  /**
   * @param {number} label `NOBODY` closes the card.
   * @param {number} zoom
   */
  show(label, zoom) {
    element("card").hidden = label === NOBODY;
    if (label === NOBODY || this.#shownFor === `${label} ${zoom}`) return;
    this.#shownFor = `${label} ${zoom}`;
    for (const [id, text] of Object.entries({ ...this.#facts(label), ...this.#atZoom(label, zoom) })) {
      // A screen reader would repeat a text that is set again.
      if (element(id).textContent !== text) element(id).textContent = text;
      element(id).closest("dl > div")?.toggleAttribute("hidden", text === "");
    }
    typed("card-hider", HTMLButtonElement).disabled = this.places.hider[label] === NOBODY;
    element("card-fly").hidden = this.places.from[label] === Infinity;
  }

  /**
   * The texts that hold at every zoom. An empty one hides its row.
   * @param {number} label
   */
  #facts(label) {
    const { places } = this;
    const [minzoom, until, textFrom] = [places.minzoom[label], places.until[label], places.text.from[label]];
    const shortFrom = places.short.from[label] ?? Infinity;
    const isTextLater = textFrom > minzoom && places.names[label] !== "";
    return {
      "card-name": nameOf(places, label),
      "card-place": describePlace(places, label, 4),
      "card-id": places.ids[label],
      "card-group": places.groupNames[places.group[label]] ?? "",
      "card-priority-name": places.priorityName,
      "card-priority": places.priorities[label],
      "card-rank": `${(label + 1).toLocaleString("en")} of ${places.count.toLocaleString("en")}`,
      "card-minzoom": zoomText(minzoom),
      "card-text": isTextLater ? zoomText(textFrom) : "",
      "card-text-hider": places.textHider[label] !== NOBODY ? nameOf(places, places.textHider[label]) : "",
      "card-short": shortFrom < Infinity ? `${places.short.names[label]}, from ${zoomText(shortFrom)}` : "",
      "card-until": until < Infinity ? `${Number(until.toFixed(3))}` : "",
    };
  }

  /**
   * The texts that depend on the zoom.
   * @param {number} label
   * @param {number} zoom
   */
  #atZoom(label, zoom) {
    const [before, after, cause] = reasonOf(this.places, label);
    const reason = { "card-hider-term": zoom < this.places.minzoom[label] ? before : after, "card-hider": cause };
    if (!isShown(this.places, label, zoom)) return { ...reason, "card-hidden": "", "card-next": "" };
    const { size, next } = (this.#clusters ??= new Clusters(this.places)).around(label, zoom);
    return {
      ...reason,
      "card-hidden": `${size.toLocaleString("en")} hidden ${size === 1 ? "place" : "places"}`,
      "card-next": next < Infinity ? `at zoom ${zoomText(next)}` : "",
    };
  }
}

/**
 * Why a label is not shown earlier: the term below its minzoom, the term from there on, and the cause.
 * @param {Places} places
 * @param {number} label
 * @returns {string[]}
 */
function reasonOf(places, label) {
  const hider = nameOf(places, places.hider[label]);
  const waiting = ["Waits for", "Waited for"];
  switch (DELAYS[places.delay[label]]) {
    case "nothing":
      return ["Hidden by", "Hidden by", "nothing"];
    case "kept":
      return ["Hidden by", "Hidden by", "nothing: it is kept"];
    case "hidden":
      return ["Hidden by", "Was hidden by", hider];
    case "repeat":
      return ["Too near its namesake", "Was too near its namesake", hider];
    case "range":
      return places.minzoom[label] < Infinity ? [...waiting, "its range of zooms"] : ["Held back by", "", "its empty range of zooms"];
    case "fit":
      return [...waiting, Number.isNaN(places.angle[label]) ? "its area to hold the name" : "its line to hold the name"];
    case "icon":
      return [...waiting, "the icon that it shares"];
  }
}

/**
 * @param {Places} places
 * @param {number} label
 */
function nameOf({ names }, label) {
  return names[label] || "(no text)";
}

/**
 * Rounded up, so that the label is there at the zoom that is printed.
 * @param {number} zoom
 */
function zoomText(zoom) {
  return zoom < Infinity ? `${Math.ceil(zoom * 1000 - 1e-9) / 1000 || 0}` : "never shown";
}
