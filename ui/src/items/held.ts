import type { Item } from '../bridge/protocol';
import { secondsBetween } from '../format/time';
import { now } from '../state/clock';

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
  const age = isStale(item) ? 'This waited over five minutes and may be out of date.' : null;
  if (item.off_network === offNetwork) {
    return `${age ?? 'This was held while the desk was in the other mode.'} Send it anyway?`;
  }
  if (keepsItsMode(item)) {
    const mode = item.off_network ? 'off-network' : 'on the network';
    return `${item.sent_at ? 'A part of it has gone' : 'It has a priority'}, so it can be sent only ${mode}.`;
  }
  const way = offNetwork
    ? 'It was written on the network. Sent now, it goes off-network, only to those nearby.'
    : 'It was written off-network. Sent now, it goes through the network.';
  return age ? `${age} ${way}` : way;
}
