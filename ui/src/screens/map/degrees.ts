import type { Position } from '../../bridge/protocol';
import { t } from '../../words/catalogue.svelte';

/** About eleven metres. */
const DECIMALS = 4;
const NEAR_DEGREES = 0.027;

function formatDegrees(degrees: number, decimals: number, positive: string, negative: string) {
  const figure = Math.abs(degrees).toFixed(decimals);
  return `${figure} ${degrees < 0 && Number(figure) > 0 ? negative : positive}`;
}

export function formatLatitude(degrees: number, decimals = DECIMALS): string {
  return formatDegrees(degrees, decimals, t('map-north'), t('map-south'));
}

/** A map that is dragged round the world counts on past 180. */
export function formatLongitude(degrees: number, decimals = DECIMALS): string {
  const turns = Math.abs(degrees) > 180 ? Math.round(degrees / 360) : 0;
  return formatDegrees(degrees - 360 * turns, decimals, t('map-east'), t('map-west'));
}

/** "48.8584 N 2.2945 E" */
export function formatPosition({ latitude, longitude }: Position): string {
  return `${formatLatitude(latitude)} ${formatLongitude(longitude)}`;
}

/** As it is typed: "48.8584, 2.2945". */
export function writePosition(position: Position | null): string {
  return position
    ? [position.latitude, position.longitude].map((it) => it.toFixed(DECIMALS)).join(', ')
    : '';
}

export function readPosition(typed: string): Position | null {
  const [latitude = NaN, longitude = NaN, more] = typed
    .trim()
    .split(/[,\s]+/)
    .map(parseFloat);
  const isOnEarth = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  return isOnEarth && more === undefined ? { latitude, longitude } : null;
}

/** Within about three kilometres. */
export function isNear(a: Position, b: Position): boolean {
  const eastward = (a.longitude - b.longitude) * Math.cos((a.latitude * Math.PI) / 180);
  return Math.hypot(a.latitude - b.latitude, eastward) < NEAR_DEGREES;
}
