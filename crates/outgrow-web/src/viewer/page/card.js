// The card that tells about the selected place.

import { Clusters } from "./clusters.js";
import { element, typed } from "./dom.js";
import { NOBODY, describePlace, isShown } from "./places.js";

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
    element("card-fly").hidden = this.places.minzoom[label] === Infinity;
  }

  /**
   * The texts that hold at every zoom. An empty one hides its row.
   * @param {number} label
   */
  #facts(label) {
    const { places } = this;
    const [minzoom, until, hider] = [places.minzoom[label], places.until[label], places.hider[label]];
    const nameOf = (/** @type {number} */ label) => places.names[label] || "(no text)";
    return {
      "card-name": nameOf(label),
      "card-place": describePlace(places, label, 4),
      "card-id": places.ids[label],
      "card-group": places.groupNames[places.group[label]] ?? "",
      "card-priority-name": places.priorityName,
      "card-priority": places.priorities[label],
      "card-rank": `${(label + 1).toLocaleString("en")} of ${places.count.toLocaleString("en")}`,
      "card-minzoom": minzoom < Infinity ? zoomText(minzoom) : "never shown",
      "card-until": until < Infinity ? `${Number(until.toFixed(3))}` : "",
      "card-hider": hider === NOBODY ? "nothing" : nameOf(hider),
    };
  }

  /**
   * The texts that depend on the zoom.
   * @param {number} label
   * @param {number} zoom
   */
  #atZoom(label, zoom) {
    if (!isShown(this.places, label, zoom)) return { "card-hider-term": "Hidden by", "card-hidden": "", "card-next": "" };
    const { size, next } = (this.#clusters ??= new Clusters(this.places)).around(label, zoom);
    return {
      "card-hider-term": this.places.hider[label] === NOBODY ? "Hidden by" : "Was hidden by",
      "card-hidden": `${size.toLocaleString("en")} hidden ${size === 1 ? "place" : "places"}`,
      "card-next": next < Infinity ? `at zoom ${zoomText(next)}` : "",
    };
  }
}

/**
 * Rounded up, so that the label is there at the zoom that is printed.
 * @param {number} zoom
 */
function zoomText(zoom) {
  return `${Math.ceil(zoom * 1000 - 1e-9) / 1000 || 0}`;
}
