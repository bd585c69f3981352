import type { Item } from '../../bridge/protocol';
import { follow } from '../feed';
import { Query } from './query.svelte';

const REST_MS = 80;

/** Passes every change but the reports on sent items, which come in floods and alter no summary. */
export function ignoringReports(): (item: Item) => boolean {
  let latest = 0;
  return ({ key, outgoing }) => {
    const isNew = key > latest;
    latest = Math.max(latest, key);
    return isNew || !outgoing;
  };
}

/** An answer that is asked for again whenever an item that bears on it changes. */
export class LiveQuery<T> extends Query<T> {
  constructor(fetch: () => Promise<T>, dependsOn: (item: Item) => boolean, restMs = REST_MS) {
    super(fetch, restMs);
    follow({
      load: () => void this.refresh(),
      poll: () => void this.refresh(),
      item: (item) => {
        if (dependsOn(item)) void this.refresh();
      },
    });
  }
}
