import Ban from '@lucide/svelte/icons/ban';
import CircleCheck from '@lucide/svelte/icons/circle-check';
import ClockIcon from '@lucide/svelte/icons/clock';
import KeyRound from '@lucide/svelte/icons/key-round';
import ShieldX from '@lucide/svelte/icons/shield-x';
import TimerOff from '@lucide/svelte/icons/timer-off';
import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
import type { Item, KeyStanding, Protection } from '../bridge/protocol';
import { t } from '../words/catalogue.svelte';
import type { Look } from './status';
import { plainLine } from './text';

/** How the desk's own words for an unreadable text begin. */
const STAND_IN = /^\[(Encrypted content|An encrypted emergency notification) that this console/u;

/** Nothing is said of what was never meant to be encrypted. */
export const protectionMeanings = (): Record<Protection, string | null> => ({
  clear: null,
  protected: t('protection-end-to-end'),
  exposed: t('protection-exposed-meaning'),
  locked: t('protection-locked-meaning'),
  unreadable: t('protection-unreadable-meaning'),
  unknown: t('protection-unknown-meaning'),
});

/** Its content cannot be read. The last line of its text is then the desk's, not the sender's. */
export function isClosed({ protection }: Item): boolean {
  return protection === 'locked' || protection === 'unreadable';
}

export function closedLook({ protection }: Item): Look {
  return protection === 'locked'
    ? { word: t('protection-waiting-for-key'), icon: KeyRound, tone: 'warn' }
    : { word: t('protection-cannot-be-read'), icon: ShieldX, tone: 'warn' };
}

/** An item's text, or what stands for one that cannot be read. */
export function textOf(item: Item): string {
  return isClosed(item) ? t('protection-encrypted-message') : (item.text ?? '');
}

/** A conversation's title or a quotation, neither of which says whether its text could be read. */
export function excerptLine(excerpt: string): string {
  return STAND_IN.test(excerpt) ? t('protection-encrypted-message') : plainLine(excerpt);
}

export const keyLooks = (): Record<KeyStanding, Look> => ({
  usable: { word: t('protection-usable'), icon: CircleCheck, tone: 'good' },
  missing: { word: t('protection-missing'), icon: TriangleAlert, tone: 'warn' },
  pending: { word: t('protection-pending'), icon: ClockIcon, tone: 'warn' },
  expired: { word: t('protection-expired'), icon: TimerOff, tone: 'warn' },
  revoked: { word: t('protection-revoked'), icon: Ban, tone: 'warn' },
});
