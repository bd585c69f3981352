import type { Side } from '../../bridge/transport';

const asked = new URLSearchParams(location.search).get('window');

/** What this page shows if it is a second window, and null in the main one. */
export const side: Side | null = asked === 'history' || asked === 'map' ? asked : null;
