import * as L from 'leaflet';
import { PMTiles, TileType, type Header, type RangeResponse, type Source } from 'pmtiles';
import { ask } from '../../bridge';
import { isProblem, ProblemError, toProblem } from '../../bridge/problem';
import { plainLine } from '../../format/text';
import { language, t } from '../../words/catalogue.svelte';
import { describeProblem } from '../../words/problems';
import type { BaseLayer } from './base-layer';

/** The most that the desk gives in one answer. */
const MAX_READ = 8 << 20;

const damagedFile = () => t('map-map-file-is-damaged-or-incomplete');

const IMAGE_TYPES: Partial<Record<TileType, string>> = {
  [TileType.Png]: 'image/png',
  [TileType.Jpeg]: 'image/jpeg',
  [TileType.Webp]: 'image/webp',
  [TileType.Avif]: 'image/avif',
};

/** Whatever the file's maker put there. */
type Metadata = { attribution?: unknown; vector_layers?: unknown } | null;

/** The file that the settings name, which only the desk can read. */
function deskSource(path: string): Source {
  return {
    getKey: () => path,
    async getBytes(offset, length): Promise<RangeResponse> {
      const parts: string[] = [];
      for (let done = 0; done < length; done += MAX_READ) {
        const range = { offset: offset + done, length: Math.min(MAX_READ, length - done) };
        const part = atob(await ask({ command: 'read-map', ...range }));
        parts.push(part);
        if (part.length < range.length) break;
      }
      const text = parts.join('');
      const octets = new Uint8Array(text.length);
      for (let at = 0; at < text.length; at++) octets[at] = text.charCodeAt(at);
      return { data: octets.buffer };
    },
  };
}

function explain(error: unknown): string {
  return error instanceof ProblemError || isProblem(error)
    ? describeProblem(toProblem(error))
    : damagedFile();
}

/** Tells of each tile that cannot be read, which the vector layer would only log. */
class Archive extends PMTiles {
  constructor(
    path: string,
    readonly fail: (message: string) => void,
  ) {
    super(deskSource(path));
  }

  override async getZxy(z: number, x: number, y: number) {
    try {
      return await super.getZxy(z, x, y);
    } catch (error) {
      this.fail(explain(error));
      return undefined;
    }
  }
}

class RasterLayer extends L.GridLayer {
  constructor(
    readonly archive: Archive,
    readonly type: string,
    options: L.GridLayerOptions,
  ) {
    super(options);
  }

  protected override createTile({ z, x, y }: L.Coords, done: L.DoneCallback): HTMLElement {
    const image = document.createElement('img');
    image.alt = '';
    void this.archive.getZxy(z, x, y).then((tile) => {
      if (!tile) {
        done(new Error('The file has no such tile.'), image);
        return;
      }
      const url = URL.createObjectURL(new Blob([tile.data], { type: this.type }));
      image.onload = image.onerror = () => {
        URL.revokeObjectURL(url);
        const broken = image.naturalWidth === 0;
        if (broken) this.archive.fail(damagedFile());
        done(broken ? new Error(damagedFile()) : undefined, image);
      };
      image.src = url;
    });
    return image;
  }
}

function extent({ minLat, minLon, maxLat, maxLon, minZoom }: Header): L.GridLayerOptions {
  const stated = minLat < maxLat && minLon < maxLon;
  const bounds = stated ? L.latLngBounds([minLat, minLon], [maxLat, maxLon]) : undefined;
  return { bounds, minZoom };
}

/** The file gives its attribution in HTML, of which only the words are kept. */
function creditOf(metadata: Metadata): string {
  const html = metadata?.attribution;
  if (typeof html !== 'string') return '';
  return plainLine(new DOMParser().parseFromString(html, 'text/html').body.textContent);
}

/** The drawing rules know only the layers of that one scheme. */
function isBasemap(metadata: Metadata): boolean {
  const layers = metadata?.vector_layers;
  if (!Array.isArray(layers)) return true;
  return layers.some((layer: { id?: unknown } | null) => layer?.id === 'earth');
}

/** Opens a PMTiles file. Gives null, after telling `fail` why, if it cannot be drawn. */
export async function openFile(
  path: string,
  dark: boolean,
  fail: (message: string) => void,
): Promise<BaseLayer | null> {
  const archive = new Archive(path, fail);
  let header: Header;
  let metadata: Metadata;
  try {
    header = await archive.getHeader();
    metadata = header.jsonMetadataLength > 0 ? ((await archive.getMetadata()) as Metadata) : null;
  } catch (error) {
    fail(explain(error));
    return null;
  }

  const credit = creditOf(metadata);
  const imageType = IMAGE_TYPES[header.tileType];
  if (imageType) {
    const options = { ...extent(header), maxNativeZoom: header.maxZoom };
    return { layer: new RasterLayer(archive, imageType, options), credit };
  }
  if (header.tileType !== TileType.Mvt || !isBasemap(metadata)) {
    fail(
      header.tileType === TileType.Mvt
        ? t('map-map-file-vector-tiles-are')
        : t('map-map-file-holds-kind'),
    );
    return null;
  }

  const { leafletLayer } = await import('protomaps-leaflet');
  const layer = leafletLayer({
    ...extent(header),
    url: archive,
    maxDataZoom: header.maxZoom,
    flavor: dark ? 'dark' : 'light',
    lang: language(),
  });
  // It extends GridLayer, which its published types leave out.
  return { layer: layer as unknown as L.GridLayer, credit };
}
