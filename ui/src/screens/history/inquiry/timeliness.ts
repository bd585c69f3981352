import CircleCheck from '@lucide/svelte/icons/circle-check';
import CircleDashed from '@lucide/svelte/icons/circle-dashed';
import CircleMinus from '@lucide/svelte/icons/circle-minus';
import CircleX from '@lucide/svelte/icons/circle-x';
import ClockAlert from '@lucide/svelte/icons/clock-alert';
import type { Inquiry, Punctuality, Timeliness } from '../../../bridge/protocol';
import type { Look } from '../../../format/status';
import { t } from '../../../words/catalogue.svelte';
import type { Parts } from '../overview/totals';

/** The desk's answer, as against the `Inquiry` that holds what is being asked. */
export type Result = Inquiry;

export function timelinessLooks({ by, sends }: Result): Record<Timeliness, Look> {
  const isRecalled = sends.every(({ recalled_at }) => recalled_at);
  return {
    never: { word: t('inquiry-never'), icon: CircleX, tone: isRecalled ? 'neutral' : 'warn' },
    late: { word: t('inquiry-late'), icon: ClockAlert, tone: 'warn' },
    'in-time': {
      word: by ? t('inquiry-in-time') : t('inquiry-had-it'),
      icon: CircleCheck,
      tone: 'good',
    },
    'not-asked': { word: t('status-not-asked'), icon: CircleDashed, tone: 'neutral' },
    'not-counted': { word: t('inquiry-not-counted'), icon: CircleMinus, tone: 'neutral' },
  };
}

/** For a bar: solid for in time, striped for late, and grey for never. */
export function barOf({ in_time, late, never }: Omit<Punctuality, 'sent'>): Parts {
  return { downloaded: in_time, rejected: late, missing: never };
}
