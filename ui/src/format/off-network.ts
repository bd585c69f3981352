import Waypoints from '@lucide/svelte/icons/waypoints';
import type { Item } from '../bridge/protocol';
import type { Look } from './status';

export const OFF_NETWORK: Look = { word: 'Off-network', icon: Waypoints, tone: 'off-network' };

/** What cannot be trusted about an item that no server carried. */
export function explainOffNetwork({ outgoing }: Item): string {
  return outgoing
    ? '“Sent” means only that it left this computer. The reports are not authenticated.'
    : 'The sender is not authenticated: anyone nearby could have used this name.';
}

/** Why a file cannot be fetched, sent again or ended in the mode that the desk is in. */
export function explainOtherMode({ off_network }: Item): string {
  return off_network
    ? 'This file travels off-network. Go off-network first.'
    : 'This file travels on the network. Go back on the network first.';
}
