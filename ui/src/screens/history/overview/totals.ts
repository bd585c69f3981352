import type { Overview, Totals } from '../../../bridge/protocol';
import { dayAfter, daysBetween, noonOf, type Day } from '../../../format/day';
import { formatPercent } from '../../../format/quantity';
import { formatShortDate } from '../../../format/time';
import { t } from '../../../words/catalogue.svelte';

const FEWEST_COLUMNS = 14;
const MOST_COLUMNS = 31;

/** The parts of a bar, in the order in which it fills. */
export const partWords = () =>
  [
    { part: 'downloaded', word: t('common-downloaded') },
    { part: 'rejected', word: t('common-rejected') },
    { part: 'missing', word: t('history-no-download-reported') },
  ] as const;

export type Parts = Record<ReturnType<typeof partWords>[number]['part'], number>;

/** One column of the chart: a day, or whole weeks where there are too many days to draw. */
export interface Period {
  from: Day;
  to: Day;
  name: string;
  totals: Totals;
}

export function sum(all: { totals: Totals }[]): Totals {
  const of = (key: keyof Totals) => all.reduce((total, { totals }) => total + totals[key], 0);
  return {
    files: of('files'),
    expected: of('expected'),
    downloaded: of('downloaded'),
    rejected: of('rejected'),
  };
}

export function partsOf({ expected, downloaded, rejected }: Totals): Parts {
  return { downloaded, rejected, missing: expected - downloaded - rejected };
}

/** Rounded down, so that only all reads as 100%. */
export function formatShare({ downloaded, expected }: Totals): string {
  return expected === 0 ? '–' : formatPercent(Math.floor((downloaded * 100) / expected));
}

/** "3 files, 8 of 12 downloaded". */
export function describeTotals({ files, downloaded, expected }: Totals): string {
  return t('history-count-files', { count: files, downloaded, expected });
}

/** How many days a column stands for. */
export function periodLength(days: Overview['days']): number {
  const span = spanOf(days);
  return span <= MOST_COLUMNS ? 1 : 7 * Math.ceil(span / 7 / MOST_COLUMNS);
}

function spanOf(days: Overview['days']): number {
  const [first, last] = [days[0]?.day, days.at(-1)?.day];
  return first && last ? daysBetween(first, last) + 1 : 0;
}

/** Even periods up to the last of `days`, with the quiet ones in their places. */
export function periodsOf(days: Overview['days']): Period[] {
  const last = days.at(-1)?.day;
  if (last === undefined) return [];
  const length = periodLength(days);
  const count = Math.max(Math.ceil(spanOf(days) / length), FEWEST_COLUMNS);

  return Array.from({ length: count }, (_, index) => {
    const to = dayAfter(last, (index + 1 - count) * length);
    const from = dayAfter(to, 1 - length);
    const [start, end] = [formatShortDate(noonOf(from)), formatShortDate(noonOf(to))];
    const name = from === to ? start : t('history-start-to-end', { start, end });
    return { from, to, name, totals: sum(days.filter(({ day }) => from <= day && day <= to)) };
  });
}
