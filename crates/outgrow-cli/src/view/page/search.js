// Search by name, blind to case and accents. Whole names come first, then beginnings of names, of
// words, and other parts, each by priority.

import { element, typed } from "./dom.js";
import { describePlace } from "./places.js";

/** @import { Places } from "./places.js" */

const MAX_RESULTS = 8;

/** @type {Record<string, string>} Letters that Unicode does not take apart into a base and a mark. */
const PLAIN = { ł: "l", ø: "o", đ: "d", ð: "d", ı: "i", ħ: "h", ß: "ss", æ: "ae", œ: "oe", þ: "th", ς: "σ" };

/** @param {string} text */
function fold(text) {
  const lower = text.toLowerCase();
  if (/^[a-z ]*$/.test(lower)) return lower;
  const bare = lower.normalize("NFKD").replace(/[\u0300-\u036f]|['‘’ʻ]/g, "");
  return bare.replace(/[łøđðıħßæœþς]/g, (letter) => PLAIN[letter]).replace(/[\s-]+/g, " ");
}

/**
 * @param {string[]} names Folded.
 * @param {string} query Folded.
 */
function findMatches(names, query) {
  /** @type {number[][]} */
  const tiers = [[], [], [], []];
  names.forEach((name, label) => {
    if (!name.includes(query)) return;
    const tier = [name === query, name.startsWith(query), name.includes(` ${query}`), true].indexOf(true);
    if (tiers[tier].length < MAX_RESULTS) tiers[tier].push(label);
  });
  return tiers.flat().slice(0, MAX_RESULTS);
}

/**
 * @param {Places} places
 * @param {(label: number) => void} choose
 */
export function listenToSearch(places, choose) {
  const [input, list] = [typed("search", HTMLInputElement), element("results")];
  /** @type {string[] | undefined} */
  let folded;
  /** @type {number[]} */
  let matches = [];
  let active = 0;

  /** @param {number} at */
  function option(at) {
    const [item, name, place] = ["li", "bdi", "small"].map((tag) => document.createElement(tag));
    name.textContent = places.names[matches[at]];
    place.textContent = describePlace(places, matches[at], 1);
    Object.assign(item, { id: `result-${at}`, role: "option", ariaSelected: `${at === active}` });
    item.append(name, place);
    item.addEventListener("click", () => accept(at));
    return item;
  }

  /** @param {boolean} isOpen */
  function show(isOpen) {
    const none = Object.assign(document.createElement("li"), { textContent: "No such name" });
    list.replaceChildren(...(matches.length > 0 ? matches.map((_, at) => option(at)) : [none]));
    list.hidden = !isOpen;
    input.ariaExpanded = `${isOpen}`;
    input.setAttribute("aria-activedescendant", isOpen && matches.length > 0 ? `result-${active}` : "");
  }

  function update() {
    const query = fold(input.value).trim();
    matches = query ? findMatches((folded ??= places.names.map(fold)), query) : [];
    active = 0;
    show(query !== "");
  }

  /** @param {number} at */
  function accept(at) {
    element("map").focus();
    choose(matches[at]);
  }

  input.addEventListener("input", update);
  input.addEventListener("focus", update);
  input.addEventListener("blur", () => show(false));
  // The list would close with the field's focus before the click arrived.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("keydown", (event) => {
    if (event.key === "Escape") element("map").focus();
    if (matches.length === 0 || event.isComposing) return;
    if (event.key === "Enter") accept(active);
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      active = (active + (event.key === "ArrowDown" ? 1 : matches.length - 1)) % matches.length;
      show(true);
    }
  });
}
