import type { Item, Status } from '../bridge/protocol';
import { t } from '../words/catalogue.svelte';
import { isRecalled, recipientLook, type Look } from './status';

export interface Share extends Look {
  status: Status;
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

/** Every status in bar order, even those that nobody has. */
export function allShares(item: Item): Share[] {
  return BAR_ORDER.map((status) => ({
    status,
    count: item.tally.counts[status] ?? 0,
    recalled: isRecalled(item, status),
    ...recipientLook(item, status),
  }));
}

export function shares(item: Item): Share[] {
  return allShares(item).filter(({ count }) => count > 0);
}

/** How near an item is to what its sender asked for. */
export interface Goal {
  status: Status;
  reached: number;
  expected: number;
  complete: boolean;
}

export function goalOf(item: Item): Goal {
  const { expected, reached } = item.tally;
  const textGoal = item.wanted === 'delivery' ? 'delivered' : 'read';
  const complete = expected > 0 && reached === expected;
  return { status: item.file ? 'downloaded' : textGoal, reached, expected, complete };
}

/** "21 of 26 downloaded". */
export function describeGoal({ reached, expected, status }: Goal): string {
  return t('common-goal', { reached, expected, status });
}

/** "1 rejected". */
export function describeShare({ count, status, recalled }: Share): string {
  return t('status-share', { count, status: recalled ? 'recalled' : status });
}
