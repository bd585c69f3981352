import FileClock from '@lucide/svelte/icons/file-clock';
import type { Item } from '../bridge/protocol';
import { t } from '../words/catalogue.svelte';
import type { Look } from './status';

/** "v2". A file that has no other version needs no number. */
export function versionWord({ version, replaced_by }: Item): string | false {
  return (version > 1 || replaced_by !== null) && t('items-version', { version });
}

/** Units can still fetch it, though it was replaced or its recall was begun. */
export function isUnrecalled({ replaced_by, sent_at, release, partly_recalled }: Item): boolean {
  return (
    partly_recalled || (replaced_by !== null && sent_at !== null && release?.stage !== 'released')
  );
}

export function replacedLook(item: Item): Look {
  const isOut = isUnrecalled(item);
  return {
    word: isOut ? t('items-replaced-not-recalled') : t('items-replaced'),
    icon: FileClock,
    tone: isOut ? 'warn' : 'neutral',
  };
}

export function olderVersionLook(version: number): Look {
  return { word: t('items-has-only-version', { version }), icon: FileClock, tone: 'warn' };
}
