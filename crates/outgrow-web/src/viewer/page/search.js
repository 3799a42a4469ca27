// Search by name, blind to case, accents and spacing. Whole names come first, then beginnings of
// names, of words, and other parts, each by priority.

import { describePlace } from "./coordinates.js";
import { create, element, typed } from "./dom.js";

/** @import { Places } from "./places.js" */

const MAX_RESULTS = 100;

/** @type {Record<string, string>} Letters that Unicode does not take apart into a base and a mark. */
const PLAIN = { ł: "l", ø: "o", đ: "d", ð: "d", ı: "i", ħ: "h", ß: "ss", æ: "ae", œ: "oe", þ: "th", ς: "σ" };

/** @param {string} text */
function fold(text) {
  const lower = text.toLowerCase();
  if (/^[a-z]+( [a-z]+)*$/.test(lower)) return lower;
  const bare = lower.normalize("NFKD").replace(/[\u0300-\u036f]|['‘’ʻ]/g, "");
  return bare.replace(/[łøđðıħßæœþς]/g, (letter) => PLAIN[letter]).replace(/[\s\p{Pd}]+/gu, " ").trim();
}

/**
 * A name that is repeated along its line is found once.
 * @param {Places} places
 */
function foldedNames({ names, isRepeat }) {
  return names.map((name, label) => (isRepeat[label] ? "" : fold(name)));
}

/**
 * The best matches, and how many there are in all.
 * @param {string[]} names Folded.
 * @param {string} query Folded.
 */
function findMatches(names, query) {
  /** @type {number[][]} */
  const tiers = [[], [], [], []];
  let total = 0;
  names.forEach((name, label) => {
    if (!name.includes(query)) return;
    total++;
    const tier = [name === query, name.startsWith(query), name.includes(` ${query}`), true].indexOf(true);
    if (tiers[tier].length < MAX_RESULTS) tiers[tier].push(label);
  });
  return { matches: tiers.flat().slice(0, MAX_RESULTS), total };
}

/**
 * What tells a place from others of its name.
 * @param {Places} places
 * @param {number} label
 */
function distinguish(places, label) {
  const { groupNames, group, priorityName, priorities, ids } = places;
  const priority = priorities[label] && `${priorityName} ${priorities[label]}`;
  return [describePlace(places, label, 2), groupNames[group[label]], priority, `id ${ids[label]}`].filter(Boolean).join(" · ");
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
    const item = Object.assign(create("li"), { id: `result-${at}`, role: "option", ariaSelected: "false" });
    item.append(create("bdi", places.names[matches[at]]), create("small", distinguish(places, matches[at])));
    item.addEventListener("click", () => accept(at));
    return item;
  }

  /** @param {boolean} isOpen */
  function show(isOpen) {
    list.hidden = !isOpen;
    input.ariaExpanded = `${isOpen}`;
    input.setAttribute("aria-activedescendant", "");
  }

  /** @param {number} at */
  function activate(at) {
    list.children[active].ariaSelected = "false";
    const item = list.children[(active = at)];
    item.ariaSelected = "true";
    item.scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", item.id);
  }

  function update() {
    const query = fold(input.value);
    const found = query ? findMatches((folded ??= foldedNames(places)), query) : { matches: [], total: 0 };
    [matches, active] = [found.matches, 0];
    const rest = found.total - matches.length;
    list.replaceChildren(...matches.map((_, at) => option(at)));
    if (found.total === 0) list.append(create("li", "No such name"));
    if (rest > 0) list.append(create("li", `and ${rest.toLocaleString("en")} more`));
    show(query !== "");
    if (matches.length > 0) activate(0);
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
      activate((active + (event.key === "ArrowDown" ? 1 : matches.length - 1)) % matches.length);
    }
  });
}
