const counts = new Intl.NumberFormat('en');
const SIZE_UNITS = ['kB', 'MB', 'GB', 'TB'];

export function formatCount(count: number): string {
  return counts.format(count);
}

/** "1 member", "1,000 members". */
export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatSize(octets: number): string {
  if (octets < 1000) return countOf(Math.round(octets), 'byte');
  let value = octets / 1000;
  let unit = 0;
  while (value >= 999.5 && unit < SIZE_UNITS.length - 1) {
    value /= 1000;
    unit += 1;
  }
  return `${value.toFixed(value < 99.95 ? 1 : 0)} ${SIZE_UNITS[unit] ?? ''}`;
}

/** In the one or two largest units: "42 s", "3 min 5 s", "2 h 10 min". */
export function formatDuration(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds));
  const minutes = Math.floor(whole / 60);
  const hours = Math.floor(minutes / 60);
  if (minutes === 0) return `${whole} s`;
  if (minutes < 10) return `${minutes} min ${whole % 60} s`;
  if (hours === 0) return `${minutes} min`;
  if (hours < 48) return `${hours} h ${minutes % 60} min`;
  return countOf(Math.floor(hours / 24), 'day');
}

/** A duration that shows tenths while they matter. */
export function formatDelay(seconds: number): string {
  return seconds < 9.95 ? `${Math.max(0, seconds).toFixed(1)} s` : formatDuration(seconds);
}
