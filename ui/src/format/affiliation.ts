import Ban from '@lucide/svelte/icons/ban';
import BellOff from '@lucide/svelte/icons/bell-off';
import CheckIcon from '@lucide/svelte/icons/check';
import CircleDashed from '@lucide/svelte/icons/circle-dashed';
import ClockIcon from '@lucide/svelte/icons/clock';
import type { Affiliation, GroupView } from '../bridge/protocol';
import { t } from '../words/catalogue.svelte';
import type { Look } from './status';

export const affiliationLooks = (): Record<Affiliation, Look> => ({
  unknown: { word: t('affiliation-not-confirmed'), icon: CircleDashed, tone: 'neutral' },
  affiliating: { word: t('affiliation-joining'), icon: ClockIcon, tone: 'active' },
  affiliated: { word: t('affiliation-joined'), icon: CheckIcon, tone: 'neutral' },
  deaffiliating: { word: t('affiliation-leaving'), icon: ClockIcon, tone: 'active' },
  refused: { word: t('affiliation-join-refused'), icon: Ban, tone: 'warn' },
  left: { word: t('affiliation-not-joined'), icon: BellOff, tone: 'warn' },
});

/** The server has said that the group's traffic does not come to this desk. */
export function isOutside({ affiliation }: GroupView): boolean {
  return affiliation === 'refused' || affiliation === 'left';
}

/** Why the desk is outside a group, and what to do about it. */
export function explainOutside({ affiliation, wanted }: GroupView): string {
  if (affiliation === 'refused') return t('affiliation-server-refused');
  return wanted ? t('affiliation-network-may-limit-how-many') : '';
}
