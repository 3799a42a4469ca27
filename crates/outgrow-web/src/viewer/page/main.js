// Wires the parts together. A frame is drawn only while something changes.

import { Camera } from "./camera.js";
import { Card } from "./card.js";
import { element } from "./dom.js";
import { listenToKeys, listenToPointers } from "./gestures.js";
import { LabelLayer } from "./labels.js";
import { Land } from "./land.js";
import { showLegend } from "./legend.js";
import { Motion } from "./motion.js";
import { NOBODY, loadPlaces } from "./places.js";
import { showScale } from "./scale.js";
import { listenToSearch } from "./search.js";
import { readPalette, watchTheme } from "./theme.js";

/** @import { Places } from "./places.js" */

/** Milliseconds in which a new label gains 63% of its colour. A label that must go goes at once. */
const FADE_EASE = 90;

class Viewer {
  #palette = readPalette();
  #isScheduled = false;
  #settledZoom = 0;
  #lastFrame = 0;
  #landDrawnFor = "";
  #hashTimer = 0;

  /** @param {Places} places */
  constructor(places) {
    this.places = places;
    this.camera = new Camera(places);
    this.motion = new Motion(this.camera, () => this.redraw());
    this.land = new Land(this.camera);
    this.labels = new LabelLayer(this.camera);
    this.card = new Card(places);
    watchTheme((palette) => {
      this.#palette = palette;
      this.redraw();
    });
  }

  resize() {
    Object.assign(this.camera, { width: Math.max(1, innerWidth), height: Math.max(1, innerHeight) });
    this.land.resize();
    this.labels.resize();
    this.#landDrawnFor = "";
    this.redraw();
  }

  /** Goes to the view in the address, or else shows everything. */
  followHash() {
    this.motion.stop();
    this.camera.set(this.camera.parseHash(location.hash) ?? this.camera.overview());
    this.#settledZoom = this.camera.zoom;
    this.redraw();
  }

  /** @param {number} label */
  select(label) {
    this.labels.selected = label;
    this.card.show(label, this.camera.zoom);
    this.redraw();
  }

  /**
   * Selects a label, and flies to just past the zoom at which it appears.
   * @param {number} label
   */
  reveal(label) {
    const { x, y, minzoom, until, hider } = this.places;
    let shown = label;
    while (minzoom[shown] === Infinity && hider[shown] !== NOBODY) shown = hider[shown];
    const past = Math.max(minzoom[shown] + 0.1, this.camera.overview().zoom);
    const zoom = past < until[shown] ? past : (minzoom[shown] + until[shown]) / 2;
    this.select(label);
    this.motion.flyTo({ x: x[label], y: y[label], zoom: zoom < Infinity ? zoom : this.camera.zoom });
  }

  /**
   * @param {number} group
   * @param {boolean} isOn
   */
  switchGroup(group, isOn) {
    this.places.isOff[group] = Number(!isOn);
    this.#landDrawnFor = "";
    this.redraw();
  }

  toggleBoxes() {
    this.labels.showsBoxes = !this.labels.showsBoxes;
    element("boxes").ariaPressed = `${this.labels.showsBoxes}`;
    this.redraw();
  }

  redraw() {
    clearTimeout(this.#hashTimer);
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    element("map").ariaBusy = "true";
    requestAnimationFrame((time) => this.#drawFrame(time));
  }

  /** @param {number} time */
  #drawFrame(time) {
    const { camera } = this;
    const isMoving = this.motion.advance();
    const lag = (camera.zoom - this.#settledZoom) * Math.exp(-Math.min(50, time - this.#lastFrame) / FADE_EASE);
    const isFading = lag > 0.002;
    this.#settledZoom = camera.zoom - (isFading ? lag : 0);
    this.#lastFrame = time;

    const scene = [camera.x, camera.y, camera.zoom, this.#palette.dot].join();
    if (scene !== this.#landDrawnFor) this.land.draw(this.#palette);
    this.#landDrawnFor = scene;
    element("count").textContent = this.labels.draw(this.#palette, this.#settledZoom).toLocaleString("en");
    element("zoom").textContent = camera.zoom.toFixed(2);
    this.card.show(this.labels.selected, camera.zoom);
    showScale(camera);

    this.#isScheduled = false;
    if (isMoving || isFading) return this.redraw();
    element("map").ariaBusy = "false";
    // A page inside a notebook has no address that it may change.
    if (location.protocol === "about:") return;
    // Browsers limit how often the address may change. A new one, whose event is still to come, must stay.
    const { hash } = location;
    this.#hashTimer = setTimeout(() => {
      if (location.hash === hash) history.replaceState(null, "", camera.toHash());
    }, 200);
  }
}

/** @param {Viewer} viewer */
function listen(viewer) {
  const { motion, labels, places, camera } = viewer;
  const buttons = {
    "zoom-in": () => motion.zoomBy(1),
    "zoom-out": () => motion.zoomBy(-1),
    home: () => motion.flyTo(camera.overview()),
    boxes: () => viewer.toggleBoxes(),
    "card-close": () => viewer.select(NOBODY),
    "card-hider": () => viewer.select(places.hider[labels.selected]),
    "card-fly": () => viewer.reveal(labels.selected),
  };
  for (const [id, action] of Object.entries(buttons)) element(id).addEventListener("click", action);
  listenToKeys(motion, {
    "+": buttons["zoom-in"],
    "=": buttons["zoom-in"],
    "-": buttons["zoom-out"],
    0: buttons.home,
    b: buttons.boxes,
    escape: buttons["card-close"],
    "/": () => element("search").focus(),
  });
  listenToPointers(element("map"), motion, {
    click: (x, y) => viewer.select(labels.pick(x, y)),
    hover: (x, y) => element("map").classList.toggle("pointing", labels.pick(x, y) !== NOBODY),
  });
  listenToSearch(places, (label) => viewer.reveal(label));
  showLegend(places, (group, isOn) => viewer.switchGroup(group, isOn));
  addEventListener("resize", () => viewer.resize());
  addEventListener("hashchange", () => viewer.followHash());
}

try {
  const viewer = new Viewer(await loadPlaces(element("payload").textContent));
  element("payload").remove();
  element("total").textContent = viewer.places.count.toLocaleString("en");
  element("message").textContent = viewer.places.count > 0 ? "" : "There are no labels.";
  viewer.resize();
  viewer.followHash();
  listen(viewer);
} catch (error) {
  element("message").textContent = `The map can’t be shown: ${error}`;
  throw error;
}
