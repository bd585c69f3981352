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
import Contrast from '@lucide/svelte/icons/contrast';
import Hourglass from '@lucide/svelte/icons/hourglass';
import Inbox from '@lucide/svelte/icons/inbox';
import MessageSquareDashed from '@lucide/svelte/icons/message-square-dashed';
import MessageSquareReply from '@lucide/svelte/icons/message-square-reply';
import Repeat from '@lucide/svelte/icons/repeat';
import SendIcon from '@lucide/svelte/icons/send';
import TimerOff from '@lucide/svelte/icons/timer-off';
import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
import Undo from '@lucide/svelte/icons/undo-2';
import type { Item, ItemState, Recipient, Status, Wanted } from '../bridge/protocol';
import { t } from '../words/catalogue.svelte';
import { closedLook, isClosed } from './protection';

export type Tone = 'neutral' | 'active' | 'good' | 'warn' | 'emergency' | 'off-network';

/** Every state has a word and a shape as well as a colour. */
export interface Look {
  word: string;
  icon: LucideIcon;
  tone: Tone;
}

const statusLooks = (): Record<Status, Look> => ({
  'no-report': { word: t('status-no-report'), icon: CircleDashed, tone: 'neutral' },
  undelivered: { word: t('status-undelivered'), icon: TriangleAlert, tone: 'warn' },
  delivered: { word: t('status-delivered'), icon: CheckIcon, tone: 'active' },
  read: { word: t('status-read'), icon: CheckCheck, tone: 'good' },
  deferred: { word: t('status-deferred'), icon: CirclePause, tone: 'neutral' },
  accepted: { word: t('status-accepted'), icon: ArrowDownToLine, tone: 'active' },
  rejected: { word: t('common-rejected'), icon: CircleX, tone: 'warn' },
  expired: { word: t('status-expired'), icon: TimerOff, tone: 'warn' },
  failed: { word: t('common-failed'), icon: TriangleAlert, tone: 'warn' },
  downloaded: { word: t('common-downloaded'), icon: CircleCheck, tone: 'good' },
});

/** Among a recipient's reports, `no-report` marks where a new offer reopened it. */
export const sentAgainLook = (): Look => ({
  word: t('status-sent-again'),
  icon: Repeat,
  tone: 'neutral',
});

/** Delivery is only half way when a read report was asked for, and the goal when it was not. */
function statusLook(status: Status, wanted: Wanted | null): Look {
  const look = statusLooks()[status];
  return status === 'delivered' && wanted === 'delivery' ? { ...look, tone: 'good' } : look;
}

/** The desk has one status for a file that ran out and one that its sender took back. */
export function isRecalled({ recalled_at }: Item, status: Status): boolean {
  return status === 'expired' && recalled_at !== null;
}

/** A filter by status finds both of those. */
export function filterWord(status: Status): string {
  return status === 'expired' ? t('status-expired-or-recalled') : statusLooks()[status].word;
}

/** Silence is no failing where no report was asked for, and nobody lacks what was recalled. */
export function recipientLook(item: Item, status: Status): Look {
  const { wanted, recalled_at } = item;
  if (isRecalled(item, status)) return { word: t('status-recalled'), icon: Undo, tone: 'neutral' };
  const look = statusLook(status, wanted);
  if (status === 'no-report' && wanted === null) return { ...look, word: t('status-not-asked') };
  return recalled_at && look.tone === 'warn' ? { ...look, tone: 'neutral' } : look;
}

export const replyLooks = (): Record<'replied' | 'no-reply', Look> => ({
  replied: { word: t('status-replied'), icon: MessageSquareReply, tone: 'good' },
  'no-reply': { word: t('status-no-reply'), icon: MessageSquareDashed, tone: 'neutral' },
});

/** Where a reply is needed, no report is the goal: each says only how far the text got. */
export function progressLook(
  item: Item,
  { status, replied_at }: Pick<Recipient, 'status' | 'replied_at'>,
): Look {
  const look = recipientLook(item, status);
  if (!item.needs_reply) return look;
  if (replied_at) return replyLooks().replied;
  if (status === 'read') return { word: t('status-read-no-reply'), icon: Contrast, tone: 'active' };
  if (status !== 'delivered') return look;
  const word = t('status-delivered-no-reply', { asked: item.wanted !== 'delivery' });
  return { ...look, word, tone: 'neutral' };
}

export const stateLooks = (): Record<ItemState, Look> => ({
  waiting: { word: t('status-waiting-in-outbox'), icon: ClockIcon, tone: 'neutral' },
  held: { word: t('status-held'), icon: Hourglass, tone: 'warn' },
  sending: { word: t('common-sending'), icon: SendIcon, tone: 'active' },
  sent: { word: t('common-sent'), icon: SendIcon, tone: 'neutral' },
  'not-sent': { word: t('status-not-sent'), icon: TriangleAlert, tone: 'warn' },
  cancelled: { word: t('status-cancelled'), icon: Ban, tone: 'neutral' },
  received: { word: t('status-received'), icon: Inbox, tone: 'neutral' },
  offered: { word: t('status-offered'), icon: Inbox, tone: 'active' },
  deferred: { word: t('status-left-for-later'), icon: CirclePause, tone: 'neutral' },
  downloading: { word: t('status-downloading'), icon: ArrowDownToLine, tone: 'active' },
  saved: { word: t('status-saved'), icon: CircleCheck, tone: 'good' },
  rejected: { word: t('common-rejected'), icon: CircleX, tone: 'neutral' },
  expired: { word: t('status-no-longer-available'), icon: TimerOff, tone: 'warn' },
  failed: { word: t('status-download-failed'), icon: TriangleAlert, tone: 'warn' },
  released: { word: t('status-not-received'), icon: CircleSlash, tone: 'warn' },
});

export function stateLook(item: Item): Look {
  const { state, outgoing, repeating } = item;
  if (isClosed(item) && (state === 'received' || state === 'failed')) return closedLook(item);
  const look = stateLooks()[state];
  if (repeating) return { ...look, word: t('status-repeating', { state }) };
  return state === 'released' && outgoing ? { ...look, word: t('status-not-sent-in-full') } : look;
}

export const wantedWords = (): Record<Wanted, string> => ({
  delivery: t('status-delivery-report'),
  read: t('status-read-report'),
  both: t('status-delivery-and-read-reports'),
  download: t('status-download-report'),
});

export const textReportOptions = (): { value: Wanted | null; label: string }[] => [
  { value: 'both', label: wantedWords().both },
  { value: 'delivery', label: wantedWords().delivery },
  { value: 'read', label: wantedWords().read },
  { value: null, label: t('common-no-reports') },
];
