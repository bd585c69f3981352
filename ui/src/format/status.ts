import type { LucideIcon } from '@lucide/svelte';
import ArrowDownToLine from '@lucide/svelte/icons/arrow-down-to-line';
import Ban from '@lucide/svelte/icons/ban';
import CheckIcon from '@lucide/svelte/icons/check';
import CheckCheck from '@lucide/svelte/icons/check-check';
import CircleCheck from '@lucide/svelte/icons/circle-check';
import CircleDashed from '@lucide/svelte/icons/circle-dashed';
import CirclePause from '@lucide/svelte/icons/circle-pause';
import CircleSlash from '@lucide/svelte/icons/circle-slash';
import CircleX from '@lucide/svelte/icons/circle-x';
import ClockIcon from '@lucide/svelte/icons/clock';
import Hourglass from '@lucide/svelte/icons/hourglass';
import Inbox from '@lucide/svelte/icons/inbox';
import Repeat from '@lucide/svelte/icons/repeat';
import SendIcon from '@lucide/svelte/icons/send';
import TimerOff from '@lucide/svelte/icons/timer-off';
import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
import type { Item, ItemState, Status, Wanted } from '../bridge/protocol';

export type Tone = 'neutral' | 'active' | 'good' | 'warn' | 'emergency' | 'off-network';

/** Every state has a word and a shape as well as a colour. */
export interface Look {
  word: string;
  icon: LucideIcon;
  tone: Tone;
}

const STATUS_LOOKS: Record<Status, Look> = {
  'no-report': { word: 'No report', icon: CircleDashed, tone: 'neutral' },
  undelivered: { word: 'Undelivered', icon: TriangleAlert, tone: 'warn' },
  delivered: { word: 'Delivered', icon: CheckIcon, tone: 'active' },
  read: { word: 'Read', icon: CheckCheck, tone: 'good' },
  deferred: { word: 'Deferred', icon: CirclePause, tone: 'neutral' },
  accepted: { word: 'Accepted', icon: ArrowDownToLine, tone: 'active' },
  rejected: { word: 'Rejected', icon: CircleX, tone: 'warn' },
  expired: { word: 'Expired', icon: TimerOff, tone: 'warn' },
  failed: { word: 'Failed', icon: TriangleAlert, tone: 'warn' },
  downloaded: { word: 'Downloaded', icon: CircleCheck, tone: 'good' },
};

/** Among a recipient's reports, `no-report` marks where a new offer reopened it. */
export const SENT_AGAIN: Look = { word: 'Sent again', icon: Repeat, tone: 'neutral' };

/** Delivery is only half way when a read report was asked for, and the goal when it was not. */
export function statusLook(status: Status, wanted: Wanted | null): Look {
  const look = STATUS_LOOKS[status];
  return status === 'delivered' && wanted === 'delivery' ? { ...look, tone: 'good' } : look;
}

export const STATE_LOOKS: Record<ItemState, Look> = {
  waiting: { word: 'Waiting in the outbox', icon: ClockIcon, tone: 'neutral' },
  held: { word: 'Held', icon: Hourglass, tone: 'warn' },
  sending: { word: 'Sending', icon: SendIcon, tone: 'active' },
  sent: { word: 'Sent', icon: SendIcon, tone: 'neutral' },
  'not-sent': { word: 'Not sent', icon: TriangleAlert, tone: 'warn' },
  cancelled: { word: 'Cancelled', icon: Ban, tone: 'neutral' },
  received: { word: 'Received', icon: Inbox, tone: 'neutral' },
  offered: { word: 'Offered', icon: Inbox, tone: 'active' },
  deferred: { word: 'Left for later', icon: CirclePause, tone: 'neutral' },
  downloading: { word: 'Downloading', icon: ArrowDownToLine, tone: 'active' },
  saved: { word: 'Saved', icon: CircleCheck, tone: 'good' },
  rejected: { word: 'Rejected', icon: CircleX, tone: 'neutral' },
  expired: { word: 'No longer available', icon: TimerOff, tone: 'warn' },
  failed: { word: 'Download failed', icon: TriangleAlert, tone: 'warn' },
  released: { word: 'Not received', icon: CircleSlash, tone: 'warn' },
};

export function stateLook({ state, outgoing }: Item): Look {
  const look = STATE_LOOKS[state];
  return state === 'released' && outgoing ? { ...look, word: 'Not sent in full' } : look;
}

export const WANTED_WORDS: Record<Wanted, string> = {
  delivery: 'Delivery report',
  read: 'Read report',
  both: 'Delivery and read reports',
  download: 'Download report',
};

export const TEXT_REPORT_OPTIONS: { value: Wanted | null; label: string }[] = [
  { value: 'both', label: WANTED_WORDS.both },
  { value: 'delivery', label: WANTED_WORDS.delivery },
  { value: 'read', label: WANTED_WORDS.read },
  { value: null, label: 'No reports' },
];
