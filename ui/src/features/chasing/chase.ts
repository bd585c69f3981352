import type { Item } from '../../bridge/protocol';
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

/** Of the expected recipients who lack a file, how many rejected it and how many did not. */
export function shortfall({ tally: { expected, counts } }: Item): {
  rejected: number;
  others: number;
} {
  const rejected = counts.rejected ?? 0;
  return { rejected, others: expected - (counts.downloaded ?? 0) - rejected };
}

export function isLacked(item: Item): boolean {
  const { rejected, others } = shortfall(item);
  return rejected + others > 0;
}

export function canChase(item: Item): boolean {
  return item.actions.includes('chase') && isLacked(item);
}
