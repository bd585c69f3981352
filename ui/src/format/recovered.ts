import ArchiveRestore from '@lucide/svelte/icons/archive-restore';
import type { Item } from '../bridge/protocol';
import { t } from '../words/catalogue.svelte';
import type { Look } from './status';

export const recoveredLook = (): Look => ({
  word: t('items-recovered'),
  icon: ArchiveRestore,
  tone: 'neutral',
});

/** What was recovered arrived long after it was sent, and must not pass for news. */
export function timeOf({ recovered, stated_at, at }: Item): string {
  return recovered ? (stated_at ?? at) : at;
}
