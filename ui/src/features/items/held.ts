import type { Item } from '../../bridge/protocol';
import { secondsBetween } from '../../format/time';
import { now } from '../../state/clock';
import { t } from '../../words/catalogue.svelte';

const STALE_SECONDS = 300;

export function isStale({ at }: Item): boolean {
  return secondsBetween(at, now()) >= STALE_SECONDS;
}

/** It cannot change modes: a part of it has gone, or it would lose its priority. */
export function keepsItsMode({ sent_at, priority }: Item): boolean {
  return sent_at !== null || priority !== 'normal';
}

/** Why an item is held, and what sending it would do in the mode that the desk is in. */
export function explainHeld(item: Item, offNetwork: boolean): string {
  const age = isStale(item) ? t('items-this-waited-over-five-minutes') : null;
  if (item.off_network === offNetwork) {
    return `${age ?? t('items-this-was-held-while-desk')} ${t('items-send-it-anyway')}`;
  }
  if (keepsItsMode(item)) {
    const offNetwork = item.off_network;
    return item.sent_at
      ? t('items-held-partly-gone', { offNetwork })
      : t('items-held-with-priority', { offNetwork });
  }
  const way = offNetwork
    ? t('items-it-was-written-on-network')
    : t('items-it-was-written-off-network');
  return age ? `${age} ${way}` : way;
}
