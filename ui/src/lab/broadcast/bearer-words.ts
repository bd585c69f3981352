import CircleDashed from '@lucide/svelte/icons/circle-dashed';
import CirclePause from '@lucide/svelte/icons/circle-pause';
import ClockIcon from '@lucide/svelte/icons/clock';
import RadioTower from '@lucide/svelte/icons/radio-tower';
import Unplug from '@lucide/svelte/icons/unplug';
import type { BearerChange, BearerStart, BearerState } from '../../bridge/protocol';
import type { Look } from '../../format/status';

export const BEARER_LOOKS: Record<BearerState, Look> = {
  unannounced: { word: 'Not announced', icon: CircleDashed, tone: 'neutral' },
  waiting: { word: 'Announced, not started', icon: ClockIcon, tone: 'active' },
  'on-air': { word: 'On the air', icon: RadioTower, tone: 'good' },
  suspending: { word: 'Being suspended', icon: CirclePause, tone: 'warn' },
  lost: { word: 'Lost', icon: Unplug, tone: 'warn' },
};

export const START_WORDS: Record<BearerStart, string> = {
  'pre-established': 'Pre-established',
  'not-found': 'When units cannot find it',
  located: 'When units are in its area',
};

export const CHANGES: { change: BearerChange; label: string; meaning: string }[] = [
  {
    change: 'lose',
    label: 'Lose',
    meaning: 'The radio loses it, and only its listeners tell the server',
  },
  { change: 'suspend', label: 'Suspend', meaning: 'The radio says that it is about to suspend it' },
  { change: 'restore', label: 'Restore', meaning: 'The radio has it again' },
  { change: 'move', label: 'Move', meaning: 'It gets new addresses, and is announced anew' },
  { change: 'cancel', label: 'Cancel', meaning: 'Its announcement is cancelled' },
  { change: 'announce', label: 'Announce', meaning: 'It is announced, and goes on the air' },
];
