import { SvelteMap } from 'svelte/reactivity';
import type { Item, ItemKey, Progress } from '../bridge/protocol';
import { follow } from './feed';

export function isTransferring({ file, state }: Item): boolean {
  return file !== null && (state === 'sending' || state === 'downloading');
}

/** Whether the whole file is here, to be opened or previewed. */
export function isAtHand({ file, state }: Item): boolean {
  return file !== null && file.path !== null && state !== 'released';
}

/** The latest progress of each upload and download under way. */
export class Transfers {
  /** The copy into the outbox, which comes before there is an item. */
  preparing = $state.raw<Progress | null>(null);
  readonly #byItem = new SvelteMap<ItemKey, Progress>();

  constructor() {
    follow({
      progress: (progress) => {
        if (progress.item === null) this.preparing = progress;
        else this.#byItem.set(progress.item, progress);
      },
      item: (item) => {
        if (item.id === this.preparing?.id) this.preparing = null;
        if (!isTransferring(item)) this.#byItem.delete(item.key);
      },
    });
  }

  of(item: Item): Progress | null {
    return this.#byItem.get(item.key) ?? null;
  }
}
