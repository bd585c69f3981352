import { perLocale } from '../words/catalogue.svelte';

/** RFC 3339, or milliseconds since 1970. */
export type Instant = string | number;

const format = (options: Intl.DateTimeFormatOptions) => {
  const formatter = perLocale(
    (locale) => new Intl.DateTimeFormat(locale, { hourCycle: 'h23', ...options }),
  );
  return (at: Instant) => formatter().format(new Date(at));
};

export const formatMinute = format({ hour: '2-digit', minute: '2-digit' });
export const formatSecond = format({ hour: '2-digit', minute: '2-digit', second: '2-digit' });
export const formatMillisecond = format({
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  fractionalSecondDigits: 3,
});
export const formatDate = format({ day: 'numeric', month: 'short', year: 'numeric' });
export const formatShortDate = format({ day: 'numeric', month: 'short' });
export const formatDay = format({ dateStyle: 'full' });

export function formatUtc(at: Instant): string {
  return new Date(at)
    .toISOString()
    .replace('T', ' ')
    .replace(/\.\d+Z$/, ' UTC');
}

/** As exact as it has to be: "14:30", "14:30:05" or "14:30:05.200". */
export function formatExactly(at: Instant): string {
  const ms = new Date(at).getTime();
  return (ms % 1000 ? formatMillisecond : ms % 60_000 ? formatSecond : formatMinute)(at);
}

/** In local time, as the desk reads it in any language: "2026-12-21 14:30". */
export function asTyped(at: Instant): string {
  const time = new Date(at);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000)
    .toISOString()
    .replace('T', ' ')
    .replace(/((:00)?\.000)?Z$/, '');
}

export function sameDay(a: Instant, b: Instant): boolean {
  return new Date(a).toDateString() === new Date(b).toDateString();
}

/** "13:50", with its date unless that is today. */
export function formatSince(at: Instant): string {
  return sameDay(at, Date.now()) ? formatMinute(at) : `${formatShortDate(at)} ${formatMinute(at)}`;
}

export function secondsBetween(from: Instant, to: Instant): number {
  return (new Date(to).getTime() - new Date(from).getTime()) / 1000;
}
