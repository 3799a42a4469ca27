// The hidden places that a shown label stands for: those whose chain of hiders reaches it first.
//
// The hiders form a forest. A cluster is the part of a subtree that has yet to appear, so finding
// one costs its size and the number of the label's children.

import { NOBODY } from "./places.js";

/** @import { Places } from "./places.js" */

export class Clusters {
  #firstChild;
  #nextSibling;

  /** @param {Places} places */
  constructor(places) {
    this.places = places;
    this.#firstChild = new Uint32Array(places.count).fill(NOBODY);
    this.#nextSibling = new Uint32Array(places.count);
    places.hider.forEach((hider, label) => {
      if (hider === NOBODY) return;
      this.#nextSibling[label] = this.#firstChild[hider];
      this.#firstChild[hider] = label;
    });
  }

  /**
   * How many places `label` stands for, and the zoom at which the first of them appears.
   * @param {number} label
   * @param {number} zoom
   */
  around(label, zoom) {
    const { from } = this.places;
    const cluster = { size: 0, next: Infinity };
    const reached = [label];
    for (const parent of reached) {
      for (let child = this.#firstChild[parent]; child !== NOBODY; child = this.#nextSibling[child]) {
        if (from[child] <= zoom) continue;
        reached.push(child);
        cluster.size++;
        cluster.next = Math.min(cluster.next, from[child]);
      }
    }
    return cluster;
  }
}
