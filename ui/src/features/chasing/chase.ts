import type { Item, Recipient, Unit } from '../../bridge/protocol';
import { goalOf } from '../../format/tally';
import type { Source } from '../../state/queries/source';
import { units } from '../../state/units.svelte';
import { t } from '../../words/catalogue.svelte';

const MINUTE = 60;
const MOST_CHASES = 5;

export const deadlineOptions = () =>
  [1, 2, 5, 10, 15, 30, 60, 240].map((minutes) => ({
    value: minutes * MINUTE,
    label:
      minutes < 60
        ? t('chasing-due-in-minutes-min', { minutes })
        : t('chasing-due-in-hours-h', { hours: minutes / 60 }),
  }));

export const chaseOptions = () =>
  Array.from({ length: MOST_CHASES + 1 }, (_, value) => ({
    value,
    label: t('chasing-then-send-again-up', { count: value }),
  }));

/** Whether the item still waits for this recipient's reply, or for the report that it asked for. */
export function awaits(item: Item, { expected, status, replied_at }: Recipient): boolean {
  if (item.needs_reply) return expected && replied_at === null;
  return expected && status !== 'read' && status !== goalOf(item).status;
}

/** Of the recipients whom an item awaits, how many rejected it and how many did not. */
export function shortfall(item: Item): { rejected: number; others: number } {
  const { expected, reached } = goalOf(item);
  const rejected = item.tally.counts.rejected ?? 0;
  return { rejected, others: expected - reached - rejected };
}

/** The recipient's unit, if the item awaits it and it is signed out. Only the desk's view of the present knows. */
export function absentee(
  item: Item,
  recipient: Recipient,
  { desk, asOf }: Source,
): Unit | undefined {
  const unit = desk && !asOf ? units.of(recipient.user) : undefined;
  if (unit?.signed_in !== false || recipient.status === 'rejected') return undefined;
  return canChase(item) && awaits(item, recipient) ? unit : undefined;
}

export function canChase(item: Item): boolean {
  const { expected, reached } = goalOf(item);
  return item.actions.includes('chase') && reached < expected;
}
