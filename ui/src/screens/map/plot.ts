import * as L from 'leaflet';
import 'leaflet/dist/leaflet.css';
import type { Position } from '../../bridge/protocol';
import type { Point } from '../../bridge/transport';
import { showBase, type BaseSource, type BaseWatcher } from './base-layer';

const MIN_ZOOM = 1;
const MAX_ZOOM = 19;
/** A district: close enough to find a street, and wide enough to see who is near. */
const DISTRICT_ZOOM = 13;
/** A lone pin is not shown from closer than this. */
const FIT_ZOOM = 15;
/** How wide the world is at zoom 0. */
const WORLD_PIXELS = 256;
const SCALE_REM = 7;

/** What is in sight. It is replaced whenever the map moves. */
export interface Viewport {
  north: number;
  south: number;
  east: number;
  west: number;
  /** In CSS pixels. */
  width: number;
  height: number;
  rem: number;
  pointOf: (position: Position) => Point;
  positionAt: (point: Point) => Position;
}

export interface Watcher {
  view(viewport: Viewport): void;
  movedByUser(): void;
  clicked(point: Point): void;
}

export interface Marker {
  place(position: Position, rank: number): void;
  remove(): void;
}

const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);
const toLatLng = ({ latitude, longitude }: Position) => L.latLng(latitude, longitude);

/** The Leaflet map. Nothing is animated, so that an alert is in sight at once. */
export class Plot {
  readonly #map: L.Map;
  readonly #resizes: ResizeObserver;
  #framing = false;

  constructor(element: HTMLElement, watcher: Watcher) {
    this.#map = L.map(element, {
      center: [0, 0],
      zoom: MIN_ZOOM,
      minZoom: MIN_ZOOM,
      maxZoom: MAX_ZOOM,
      zoomControl: false,
      attributionControl: false,
      zoomAnimation: false,
      fadeAnimation: false,
      inertia: false,
      trackResize: false,
      worldCopyJump: true,
    });
    const scale = L.control.scale({ position: 'bottomright', imperial: false }).addTo(this.#map);

    const report = () => watcher.view(this.#viewport());
    this.#map.on('move moveend', report);
    this.#map.on('movestart', () => {
      if (!this.#framing) watcher.movedByUser();
    });
    this.#map.on('click', ({ containerPoint }) => watcher.clicked(containerPoint));
    this.#resizes = new ResizeObserver(() => {
      scale.options.maxWidth = SCALE_REM * rem();
      this.#map.invalidateSize();
    });
    this.#resizes.observe(element);
    report();
  }

  /** With no positions, it shows the world about once. */
  fit(positions: Position[]): void {
    const { x, y } = this.#map.getSize();
    if (positions.length === 0) {
      this.#frame(() =>
        this.#map.setView([0, 0], Math.round(Math.log2(x / WORLD_PIXELS)), { animate: false }),
      );
      return;
    }
    this.#frame(() =>
      this.#map.fitBounds(L.latLngBounds(positions.map(toLatLng)), {
        padding: [x * 0.08, y * 0.12],
        maxZoom: FIT_ZOOM,
        animate: false,
      }),
    );
  }

  centre(position: Position): void {
    const zoom = Math.max(this.#map.getZoom(), DISTRICT_ZOOM);
    this.#frame(() => this.#map.setView(toLatLng(position), zoom, { animate: false }));
  }

  zoomBy(steps: number): void {
    this.#map.setZoom(this.#map.getZoom() + steps);
  }

  showBase(source: BaseSource, watcher: BaseWatcher): () => void {
    return showBase(this.#map, source, watcher);
  }

  /** Moves `element` onto the map. A higher rank is drawn over a lower one. */
  mark(element: HTMLElement): Marker {
    const icon = L.divIcon({ html: element, className: '', iconSize: [0, 0] });
    const marker = L.marker([0, 0], { icon, keyboard: false, interactive: false }).addTo(this.#map);
    return {
      place: (position, rank) => marker.setLatLng(toLatLng(position)).setZIndexOffset(rank * 1e4),
      remove: () => marker.remove(),
    };
  }

  /** Lays `element` over the tiles and under the markers, at the corner of what is now in sight. */
  underlay(element: HTMLElement): void {
    const pane = this.#map.getPanes().overlayPane;
    if (element.parentNode !== pane) pane.append(element);
    L.DomUtil.setPosition(element, this.#map.containerPointToLayerPoint([0, 0]));
  }

  remove(): void {
    this.#resizes.disconnect();
    this.#map.remove();
  }

  #frame(move: () => void): void {
    this.#framing = true;
    move();
    this.#framing = false;
  }

  #viewport(): Viewport {
    const bounds = this.#map.getBounds();
    const { x: width, y: height } = this.#map.getSize();
    return {
      north: bounds.getNorth(),
      south: bounds.getSouth(),
      east: bounds.getEast(),
      west: bounds.getWest(),
      width,
      height,
      rem: rem(),
      pointOf: (position) => this.#map.latLngToContainerPoint(toLatLng(position)),
      positionAt: ({ x, y }) => {
        const { lat, lng } = this.#map.containerPointToLatLng([x, y]);
        return { latitude: lat, longitude: lng };
      },
    };
  }
}
