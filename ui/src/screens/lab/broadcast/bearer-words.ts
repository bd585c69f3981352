import CircleDashed from '@lucide/svelte/icons/circle-dashed';
import CirclePause from '@lucide/svelte/icons/circle-pause';
import ClockIcon from '@lucide/svelte/icons/clock';
import RadioTower from '@lucide/svelte/icons/radio-tower';
import Unplug from '@lucide/svelte/icons/unplug';
import type { BearerChange, BearerStart, BearerState } from '../../../bridge/protocol';
import type { Look } from '../../../format/status';
import { t } from '../../../words/catalogue.svelte';

export const bearerLooks = (): Record<BearerState, Look> => ({
  unannounced: { word: t('broadcast-not-announced'), icon: CircleDashed, tone: 'neutral' },
  waiting: { word: t('broadcast-announced-not-started'), icon: ClockIcon, tone: 'active' },
  'on-air': { word: t('broadcast-on-air'), icon: RadioTower, tone: 'good' },
  suspending: { word: t('broadcast-being-suspended'), icon: CirclePause, tone: 'warn' },
  lost: { word: t('broadcast-lost'), icon: Unplug, tone: 'warn' },
});

export const startWords = (): Record<BearerStart, string> => ({
  'pre-established': t('broadcast-pre-established'),
  'not-found': t('broadcast-when-units-cannot-find-it'),
  located: t('broadcast-when-units-are-in-its-area'),
});

export const bearerChanges = (): { change: BearerChange; label: string; meaning: string }[] => [
  {
    change: 'lose',
    label: t('broadcast-lose'),
    meaning: t('broadcast-radio-loses'),
  },
  {
    change: 'suspend',
    label: t('broadcast-suspend'),
    meaning: t('broadcast-radio-says-that-it-is'),
  },
  { change: 'restore', label: t('broadcast-restore'), meaning: t('broadcast-radio-has-it-again') },
  { change: 'move', label: t('broadcast-move'), meaning: t('broadcast-it-gets-new-addresses') },
  {
    change: 'cancel',
    label: t('common-cancel'),
    meaning: t('broadcast-its-announcement-is-cancelled'),
  },
  { change: 'announce', label: t('broadcast-announce'), meaning: t('broadcast-it-is-announced') },
];
