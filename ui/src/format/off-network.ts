import Waypoints from '@lucide/svelte/icons/waypoints';
import type { Item } from '../bridge/protocol';
import { t } from '../words/catalogue.svelte';
import type { Look } from './status';

export const offNetworkLook = (): Look => ({
  word: t('common-off-network'),
  icon: Waypoints,
  tone: 'off-network',
});

/** What cannot be trusted about an item that no server carried. */
export function explainOffNetwork({ outgoing }: Item): string {
  return outgoing ? t('off-network-sent-means-only') : t('off-network-sender-is-not-authenticated');
}

/** Why a file cannot be fetched, sent again or ended in the mode that the desk is in. */
export function explainOtherMode({ off_network }: Item): string {
  return off_network
    ? t('off-network-this-file-travels-off-network')
    : t('off-network-this-file-travels-on-network');
}
