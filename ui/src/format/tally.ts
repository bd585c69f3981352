import type { Item, Recipient, Status } from '../bridge/protocol';
import { t } from '../words/catalogue.svelte';
import { isRecalled, recipientLook, replyLooks, type Look } from './status';
import { formatMinute } from './time';

/** What a recipient is counted under. */
export type Standing = Status | 'replied' | 'no-reply';

export interface Share extends Look {
  status: Standing;
  count: number;
  recalled: boolean;
}

/** From the goal to silence, the order in which a bar fills. */
const BAR_ORDER: Status[] = [
  'downloaded',
  'read',
  'delivered',
  'accepted',
  'deferred',
  'rejected',
  'expired',
  'failed',
  'undelivered',
  'no-report',
];

/** No reply can come from these, so they are counted apart from the silent. */
const UNREACHED: Status[] = ['failed', 'undelivered'];

export function standingOf({ needs_reply }: Item, { status, replied_at }: Recipient): Standing {
  if (!needs_reply) return status;
  if (replied_at) return 'replied';
  return UNREACHED.includes(status) ? status : 'no-reply';
}

/** Every standing in bar order, even those that nobody has. */
export function allShares(item: Item): Share[] {
  const { counts, expected, replied } = item.tally;
  const reported = (item.needs_reply ? UNREACHED : BAR_ORDER).map((status) => ({
    status,
    count: counts[status] ?? 0,
    recalled: isRecalled(item, status),
    ...recipientLook(item, status),
  }));
  if (!item.needs_reply) return reported;
  const silent = reported.reduce((left, { count }) => left - count, expected - replied);
  const looks = replyLooks();
  return [
    { status: 'replied', count: replied, recalled: false, ...looks.replied },
    ...reported,
    { status: 'no-reply', count: Math.max(0, silent), recalled: false, ...looks['no-reply'] },
  ];
}

export function shares(item: Item): Share[] {
  return allShares(item).filter(({ count }) => count > 0);
}

/** How near an item is to what its sender asked for. */
export interface Goal {
  status: Standing;
  reached: number;
  expected: number;
  complete: boolean;
}

export function goalOf(item: Item): Goal {
  const { expected } = item.tally;
  const reached = item.needs_reply ? item.tally.replied : item.tally.reached;
  const reportGoal = item.wanted === 'delivery' ? 'delivered' : 'read';
  const textGoal = item.needs_reply ? 'replied' : reportGoal;
  const complete = expected > 0 && reached === expected;
  return { status: item.file ? 'downloaded' : textGoal, reached, expected, complete };
}

/** "21 of 26 downloaded". */
export function describeGoal({ reached, expected, status }: Goal): string {
  return t('common-goal', { reached, expected, status });
}

/** "due 14:33", while replies are awaited by a deadline. */
export function describeDue(item: Item): string | null {
  const { needs_reply, deadline } = item;
  if (!needs_reply || !deadline?.at || goalOf(item).complete) return null;
  return t('chasing-replies-due', { missed: deadline.is_missed, time: formatMinute(deadline.at) });
}

/** "1 rejected". */
export function describeShare({ count, status, recalled }: Share): string {
  return t('status-share', { count, status: recalled ? 'recalled' : status });
}
