/** A day of the local calendar, as "2026-12-21". Sums go by the calendar, so no clock change upsets them. */
export type Day = string;

const DAY_MS = 86_400_000;

export function today(): Day {
  const now = new Date();
  return dayAt(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate()));
}

export function dayAfter(day: Day, days: number): Day {
  return dayAt(Date.parse(day) + days * DAY_MS);
}

export function daysBetween(first: Day, last: Day): number {
  return (Date.parse(last) - Date.parse(first)) / DAY_MS;
}

/** An instant that falls on `day` in local time, for formatting. */
export function noonOf(day: Day): string {
  return `${day}T12:00`;
}

function dayAt(utc: number): Day {
  return new Date(utc).toISOString().slice(0, 10);
}
