import { t } from '../../../words/catalogue.svelte';

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const MOST_STEPS = 4;

const UNITS = [
  { name: 's', ms: SECOND, steps: [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30] },
  { name: 'min', ms: MINUTE, steps: [1, 2, 5, 10, 15, 30] },
  { name: 'h', ms: HOUR, steps: [1, 2, 6, 12] },
];

export interface TimeAxis {
  end: number;
  ticks: { ms: number; label: string }[];
}

/** Round ticks from zero to `longest` or a little past it, in milliseconds. */
export function timeAxis(longest: number): TimeAxis {
  const reach = Math.max(longest, 200);
  const { name, ms, step } = UNITS.flatMap((unit) =>
    unit.steps.map((step) => ({ ...unit, step })),
  ).find(({ ms, step }) => ms * step * MOST_STEPS >= reach) ?? {
    name: 'd',
    ms: DAY,
    step: Math.ceil(reach / DAY / MOST_STEPS),
  };
  const count = Math.ceil(reach / (ms * step));
  const ticks = Array.from({ length: count + 1 }, (_, index) => ({
    ms: Math.round(index * step * ms),
    label:
      index === 0
        ? t('common-sent')
        : t('history-tick', { value: Number((index * step).toFixed(1)), unit: name }),
  }));
  return { end: Math.round(count * step * ms), ticks };
}
