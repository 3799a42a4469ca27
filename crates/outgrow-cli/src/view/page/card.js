// The card that tells about the selected place.

import { element, typed } from "./dom.js";
import { NOBODY, describePlace } from "./places.js";

/** @import { Places } from "./places.js" */

/**
 * @param {Places} places
 * @param {number} label `NOBODY` closes the card.
 */
export function showCard(places, label) {
  element("card").hidden = label === NOBODY;
  if (label === NOBODY) return;
  const [minzoom, hider] = [places.minzoom[label], places.hider[label]];
  const nameOf = (/** @type {number} */ label) => places.names[label] || "(no text)";
  const texts = {
    "card-name": nameOf(label),
    "card-place": describePlace(places, label, 4),
    "card-rank": `${(label + 1).toLocaleString("en")} of ${places.count.toLocaleString("en")}`,
    "card-minzoom": minzoom < Infinity ? `${Math.ceil(minzoom * 1000) / 1000}` : "never shown",
    "card-hider": hider === NOBODY ? "nothing" : nameOf(hider),
  };
  for (const [id, text] of Object.entries(texts)) element(id).textContent = text;
  typed("card-hider", HTMLButtonElement).disabled = hider === NOBODY;
  element("card-fly").hidden = minzoom === Infinity;
}
