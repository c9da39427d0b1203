// The survey's grid on the map. The core chooses the lines and labels for each view, and this draws them.
import * as L from "leaflet";
import { type Core, Newest } from "./core";
import { make } from "./dom";
import type { GridLayer } from "./protocol";

const LETTER_PX = 8;
const LINE_PX = 11;

export class Grid {
  /** Whether NTS units are drawn even where there are townships */
  wantsNts = false;
  #drawn = L.layerGroup();
  #newest = new Newest();

  constructor(
    private readonly map: L.Map,
    private readonly core: Core,
  ) {
    map.createPane("grid").style.zIndex = "350";
    map.createPane("labels").style.zIndex = "450";
    map.getPane("labels")?.setAttribute("aria-hidden", "true");
    this.#drawn.addTo(map);
    map.on("moveend", () => this.redraw());
    this.redraw();
  }

  redraw(): void {
    if (!this.core.isReady) {
      this.#draw([]);
      return;
    }
    const view = this.map.getBounds();
    const middle = this.map.getSize().divideBy(2);
    const beside = this.map.containerPointToLatLng(middle.add([100, 0]));
    const given = {
      box: [view.getWest(), view.getSouth(), view.getEast(), view.getNorth()],
      metres_per_pixel: this.map.distance(this.map.containerPointToLatLng(middle), beside) / 100,
      wants_nts: this.wantsNts,
    };
    this.#newest.run(
      () => this.core.ask("grid", given),
      (layers) => this.#draw(layers),
      () => this.#draw([]),
    );
  }

  /** The layers come coarsest first, and a label that would be cut or touch an earlier one is left out. */
  #draw(close: GridLayer[]): void {
    const layers = close.length ? close : BUILT.overview;
    const corner = this.map.containerPointToLayerPoint([0, 0]);
    const view = L.bounds(corner, corner.add(this.map.getSize()));
    const taken: L.Bounds[] = [];
    this.#drawn.clearLayers();
    for (const { name, paths } of [...layers].reverse()) {
      const look = { className: `grid ${name}`, interactive: false, pane: "grid", smoothFactor: 0.3 };
      L.polyline(paths, look).addTo(this.#drawn);
    }
    for (const { name, labels } of layers) {
      for (const { text, at } of labels) {
        const [middle, half] = [
          this.map.latLngToLayerPoint(at),
          L.point((text.length * LETTER_PX) / 2, LINE_PX / 2),
        ];
        const room = L.bounds(middle.subtract(half), middle.add(half));
        if (!view.contains(room) || taken.some((other) => other.overlaps(room))) continue;
        taken.push(room);
        const icon = L.divIcon({
          html: make("span", {}, text),
          className: `label ${name}`,
          iconSize: [0, 0],
        });
        L.marker(at, { icon, interactive: false, keyboard: false, pane: "labels" }).addTo(this.#drawn);
      }
    }
  }
}
