import Ban from '@lucide/svelte/icons/ban';
import BellOff from '@lucide/svelte/icons/bell-off';
import CheckIcon from '@lucide/svelte/icons/check';
import CircleDashed from '@lucide/svelte/icons/circle-dashed';
import ClockIcon from '@lucide/svelte/icons/clock';
import type { Affiliation, GroupView } from '../bridge/protocol';
import type { Look } from './status';

export const AFFILIATION_LOOKS: Record<Affiliation, Look> = {
  unknown: { word: 'Not confirmed', icon: CircleDashed, tone: 'neutral' },
  affiliating: { word: 'Joining', icon: ClockIcon, tone: 'active' },
  affiliated: { word: 'Joined', icon: CheckIcon, tone: 'neutral' },
  deaffiliating: { word: 'Leaving', icon: ClockIcon, tone: 'active' },
  refused: { word: 'Join refused', icon: Ban, tone: 'warn' },
  left: { word: 'Not joined', icon: BellOff, tone: 'warn' },
};

/** The server has said that the group's traffic does not come to this desk. */
export function isOutside({ affiliation }: GroupView): boolean {
  return affiliation === 'refused' || affiliation === 'left';
}

/** Why the desk is outside a group, and what to do about it. */
export function explainOutside({ affiliation, wanted }: GroupView): string {
  if (affiliation === 'refused') return 'The server refused. Ask the network’s administrator.';
  return wanted ? 'The network may limit how many groups you join: leave another first.' : '';
}
