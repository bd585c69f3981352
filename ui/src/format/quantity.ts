import { perLocale, t } from '../words/catalogue.svelte';

const SIZE_UNITS = ['kB', 'MB', 'GB', 'TB'];

const numbers = (options: Intl.NumberFormatOptions = {}) =>
  perLocale((locale) => new Intl.NumberFormat(locale, options));
const counts = numbers();
const percentages = numbers({ style: 'percent' });
const tenths = numbers({ minimumFractionDigits: 1, maximumFractionDigits: 1 });

export function formatCount(count: number): string {
  return counts().format(count);
}

export function formatPercent(percent: number): string {
  return percentages().format(percent / 100);
}

export function formatSize(octets: number): string {
  if (octets < 1000) return t('common-count-bytes', { count: Math.round(octets) });
  let value = octets / 1000;
  let unit = 0;
  while (value >= 999.5 && unit < SIZE_UNITS.length - 1) {
    value /= 1000;
    unit += 1;
  }
  const size = value < 99.95 ? tenths().format(Number(value.toFixed(1))) : value.toFixed(0);
  return t('common-size', { size, unit: SIZE_UNITS[unit] ?? '' });
}

/** To ten metres, which is as much as a position says. */
export function formatDistance(metres: number): string {
  if (metres < 995) return t('units-metres', { metres: Math.round(metres / 10) * 10 });
  return t('units-kilometres', { kilometres: tenths().format(metres / 1000) });
}

/** In the one or two largest units: "42 s", "3 min 5 s", "2 h 10 min". */
export function formatDuration(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds));
  const minutes = Math.floor(whole / 60);
  const hours = Math.floor(minutes / 60);
  if (minutes === 0) return t('common-seconds', { seconds: whole });
  if (minutes < 10) return t('common-minutes-and-seconds', { minutes, seconds: whole % 60 });
  if (hours === 0) return t('common-minutes', { minutes });
  if (hours < 48) return t('common-hours-and-minutes', { hours, minutes: minutes % 60 });
  return t('common-count-days', { count: Math.floor(hours / 24) });
}

/** The age of a position, which is not worth its seconds after the first minute. */
export function formatAge(seconds: number): string {
  const isMinutes = seconds >= 60 && seconds < 3600;
  const duration = isMinutes
    ? t('common-minutes', { minutes: Math.floor(seconds / 60) })
    : formatDuration(seconds);
  return t('emergencies-duration-ago', { duration });
}

/** A duration that shows tenths while they matter. */
export function formatDelay(seconds: number): string {
  return seconds < 9.95
    ? t('common-seconds', { seconds: tenths().format(Number(Math.max(0, seconds).toFixed(1))) })
    : formatDuration(seconds);
}
