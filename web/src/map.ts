// The map: the grid, an answer or a list's rows on it, and the switch for the street map.
import * as L from "leaflet";
import type { Core } from "./core";
import { make, part, toast } from "./dom";
import { Grid } from "./grid";
import type { Found, Outline, Point, Refused, Row } from "./protocol";
import { words } from "./words";

// The one address on another host, which index.html's policy also names
const STREETS = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
const STREETS_CREDIT =
  '© <a href="https://www.openstreetmap.org/copyright" rel="noreferrer">OpenStreetMap</a>';
const CLOSEST_FIT = 14;
const DOUBLE_TAP_MS = 250;
const PARCEL = { color: "#c2410c", weight: 3, fillColor: "#fbbf24", fillOpacity: 0.3, interactive: false };
const DOT = { pane: "markerPane", radius: 7, color: "#fff", weight: 2, fillColor: "#1a5fd0", fillOpacity: 1 };
const ERROR = { color: "#1a5fd0", weight: 1, fillOpacity: 0.12, interactive: false };
const POPUP = { closeButton: false, maxWidth: 240, autoPanPaddingTopLeft: L.point(8, 52) };
const ROW_COLOURS = { ok: "#24523a", flagged: "#d97706", failed: "#b3261e" };

export type View = "find" | "list";

export class LandMap {
  readonly grid: Grid;
  onTap: (at: Point) => void = () => {};
  #map: L.Map;
  #layers = { find: L.featureGroup(), list: L.featureGroup() };
  #view: View = "find";
  // A list may have thousands of marks, which would be slow as elements.
  #canvas = L.canvas({ tolerance: 8, pane: "markerPane" });

  constructor(core: Core) {
    const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const map = L.map(part("map", HTMLElement), {
      zoomControl: false,
      minZoom: 3,
      maxZoom: 17,
      zoomSnap: 0.25,
      zoomAnimation: !isStill,
      inertia: !isStill,
    });
    this.#map = map;
    map.attributionControl.setPrefix(false);
    L.control.scale({ imperial: false }).addTo(map);
    const survey = L.latLngBounds(
      BUILT.overview.flatMap((layer) => [...layer.paths.flat(), ...layer.labels.map(({ at }) => at)]),
    );
    map.fitBounds(survey, { padding: [12, 12] });
    this.grid = new Grid(map, core);
    this.#layers.find.addTo(map);
    part("zoom-in", HTMLElement).onclick = () => map.zoomIn();
    part("zoom-out", HTMLElement).onclick = () => map.zoomOut();
    this.#hearTaps();
    this.#offerStreets();
  }

  get middle(): Point {
    const { lat, lng } = this.#map.getCenter().wrap();
    return [lat, lng];
  }

  showView(view: View): void {
    this.#map.closePopup();
    this.#layers[this.#view].remove();
    this.#canvas.remove(); // It would take the taps that are meant for what lies beneath it.
    this.#view = view;
    this.#layers[view].addTo(this.#map);
    this.#fit(view);
  }

  clear(view: View): void {
    if (view === "list") this.#map.closePopup();
    this.#layers[view].clearLayers();
  }

  showAnswer(found: Found, errorM: number | null, moves: boolean): void {
    const layer = this.#layers.find.clearLayers();
    if (found.outline.length) L.polygon(found.outline, { ...PARCEL, className: "parcel" }).addTo(layer);
    const radius = errorM ?? (found.outline.length ? 0 : found.accuracy_m);
    if (radius) L.circle(found.at, { ...ERROR, radius }).addTo(layer);
    if (found.role !== "centre") L.circleMarker(found.at, { ...DOT, interactive: false }).addTo(layer);
    if (!moves) return;
    this.grid.wantsNts = found.kind === "nts";
    this.#fit("find");
  }

  showCandidates(candidates: Refused["candidates"], choose: (text: string) => void): void {
    const layer = this.#layers.find.clearLayers();
    for (const { text, name, at } of candidates) {
      L.circleMarker(at, { ...DOT, radius: 9, bubblingMouseEvents: false })
        .bindTooltip(make("span", {}, name))
        .on("click", () => choose(text))
        .addTo(layer);
    }
    this.#fit("find");
  }

  /** The first rows are drawn last, so that the flagged ones lie on top. */
  showRows(rows: Row[], about: (row: Row) => HTMLElement): void {
    const layer = this.#layers.list.clearLayers();
    const look = { ...DOT, radius: rows.length > 500 ? 4 : 6, weight: 1, renderer: this.#canvas };
    for (const row of [...rows].reverse()) {
      if (!row.at) continue;
      L.circleMarker(row.at, { ...look, fillColor: ROW_COLOURS[row.fared] })
        .on("click", () => this.#pointOut(row, about(row)))
        .addTo(layer);
    }
    this.#fit("list");
  }

  addOutlines(outlines: Outline[]): void {
    for (const outline of outlines.filter((each) => each.length)) {
      const look = { ...PARCEL, weight: 2 };
      L.polygon(outline, look).addTo(this.#layers.list);
    }
  }

  showRow(row: Row, about: HTMLElement): void {
    if (!row.at) return;
    this.#map.setView(row.at, CLOSEST_FIT - 1, { animate: false });
    this.#pointOut(row, about);
    this.#map.getContainer().scrollIntoView({ block: "nearest" });
  }

  #pointOut(row: Row, about: HTMLElement): void {
    if (row.at) this.#map.openPopup(about, row.at, POPUP);
  }

  #fit(view: View): void {
    if (view !== this.#view) return;
    const bounds = this.#layers[view].getBounds();
    this.#map.invalidateSize({ pan: false });
    if (bounds.isValid()) this.#map.fitBounds(bounds.pad(0.25), { maxZoom: CLOSEST_FIT, animate: false });
  }

  /** A tap waits a moment, in case it is the first of a double tap, which zooms. */
  #hearTaps(): void {
    const map = this.#map;
    let timer = 0;
    map.on("click", ({ latlng }) => {
      const { lat, lng } = latlng.wrap();
      clearTimeout(timer);
      if (this.#view === "find") timer = window.setTimeout(() => this.onTap([lat, lng]), DOUBLE_TAP_MS);
    });
    map.on("dblclick zoomstart", () => clearTimeout(timer));
    map.on("keydown", ({ originalEvent: { key, target } }) => {
      if (key === "Enter" && target === map.getContainer()) this.onTap(this.middle);
    });
  }

  #offerStreets(): void {
    // OpenStreetMap asks to be told which site is using it.
    const streets = L.tileLayer(STREETS, { attribution: STREETS_CREDIT, referrerPolicy: "strict-origin" });
    const control = part("streets", HTMLInputElement);
    control.checked = false;
    control.onchange = () => {
      streets.off("tileerror").once("tileerror", () => toast(words.streetsFailed));
      if (control.checked) streets.addTo(this.#map);
      else streets.remove();
    };
  }
}
