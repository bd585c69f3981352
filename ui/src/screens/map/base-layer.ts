import * as L from 'leaflet';
import { t } from '../../words/catalogue.svelte';
import { hostOf, mistakeIn } from './tile-address';

/** The picture under the pins. */
export interface BaseLayer {
  layer: L.GridLayer;
  /** Whose map it is, as plain text. */
  credit: string;
}

export interface BaseWatcher {
  shown(credit: string): void;
  /** A sentence, or null once all is well again. */
  trouble(message: string | null): void;
}

export type BaseSource = { file: string; dark: boolean } | { address: string };

/** Lays `source` under the pins, and returns a function that takes it away. */
export function showBase(map: L.Map, source: BaseSource, watcher: BaseWatcher): () => void {
  let base: BaseLayer | undefined;
  let wanted = true;
  let failed = false;

  const fail = (message: string) => {
    failed = true;
    if (wanted) watcher.trouble(message);
  };

  void open(source, fail).then((opened) => {
    if (!wanted || !opened) return;
    base = opened;
    base.layer.on({
      loading: () => (failed = false),
      load: () => {
        if (wanted && !failed) watcher.trouble(null);
      },
    });
    base.layer.addTo(map);
    watcher.shown(base.credit);
  });

  return () => {
    wanted = false;
    base?.layer.remove();
  };
}

async function open(source: BaseSource, fail: (message: string) => void) {
  if ('address' in source) return openServer(source.address, fail);
  try {
    const { openFile } = await import('./map-file');
    return await openFile(source.file, source.dark, fail);
  } catch {
    fail(t('map-map-file-could-not-be-drawn'));
    return null;
  }
}

function openServer(address: string, fail: (message: string) => void): BaseLayer | null {
  const mistake = mistakeIn(address);
  if (mistake !== null) {
    fail(t('map-tile-server-cannot-be-used', { mistake }));
    return null;
  }
  const host = hostOf(address) ?? '';
  // Public tile servers turn away a request that names no origin.
  const layer = L.tileLayer(address, { maxZoom: 19, referrerPolicy: 'origin' });
  layer.on('tileerror', () => fail(t('map-tiles-from-host-did-not-load', { host })));
  return { layer, credit: t('map-tiles-from-host', { host }) };
}
