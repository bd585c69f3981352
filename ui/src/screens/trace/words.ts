import type { Item } from '../../bridge/protocol';
import { plainLine } from '../../format/text';
import { t } from '../../words/catalogue.svelte';

export function nameOfItem({ file, text }: Item): string {
  return plainLine(file?.name ?? text ?? '').trim() || t('trace-message');
}

/** With its document, which is TS 24.282 unless it names another. */
export function fullClause(clause: string): string {
  return /^(TS|RFC|OMA)\b/.test(clause) ? clause : `TS 24.282 ${clause}`;
}
