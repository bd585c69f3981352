import { t } from '../words/catalogue.svelte';

/** Embeddings, overrides and isolates: what makes "photo‹RLO›gpj.exe" read as "photoexe.jpg". */
const DIRECTION_CONTROLS = /[\u202a-\u202e\u2066-\u2069]/gu;
const DIRECTION_MARKS = /[\u061c\u200e\u200f]/gu;
const CONTROLS_BUT_LAYOUT = /(?![\t\r\n])\p{Cc}/gu;
const STAND_IN = '\ufffd';

/** A message as it is safe to show: control characters become visible instead of acting. */
export function plainText(text: string): string {
  return text.replace(CONTROLS_BUT_LAYOUT, STAND_IN);
}

/** A name or title on one line, which cannot reorder itself or what stands beside it. */
export function plainLine(text: string): string {
  return plainText(text)
    .replace(DIRECTION_CONTROLS, STAND_IN)
    .replace(DIRECTION_MARKS, '')
    .replace(/\s+/gu, ' ');
}

/** Someone's words on one line, in quotation marks. */
export function quote(text: string, most = 300): string {
  const tooLong = new RegExp(`^(.{${most}}).+`, 'su');
  return t('inquiry-quote', { text: plainLine(text).replace(tooLong, '$1…') });
}

/** "North, South and 3 more". */
export function listNames(all: string[], most: number): string {
  const names = all.slice(0, most).join(', ');
  const count = all.length - most;
  return count > 0 ? t('common-names-and-count-more', { names, count }) : names;
}

export function capitalised(text: string): string {
  return text.replace(/^./u, (first) => first.toUpperCase());
}

/** Splits off the extension, which must stay in sight however long the name is. */
export function splitFileName(name: string): { stem: string; extension: string } {
  const plain = plainLine(name).trim() || t('items-unnamed-file');
  const extension = /(?!^)\.[^. ]{1,10}$/u.exec(plain)?.[0] ?? '';
  return { stem: plain.slice(0, plain.length - extension.length), extension };
}

/** A call sign in brief: "Engine 12" is E12, "Duty officer" is DO. */
export function initials(name: string): string {
  const [first = '?', ...rest] = name.match(/\p{L}+|\p{N}+/gu) ?? [];
  const last = rest.at(-1) ?? '';
  const initial = (word: string) => Array.from(word)[0] ?? '';
  return (initial(first) + (/^\d{1,2}$/.test(last) ? last : initial(last))).toUpperCase();
}

function fold(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

/** A test for names that hold every word of `query`, whatever their case and accents. */
export function matcher(query: string): (name: string) => boolean {
  const words = fold(query).split(/\s+/).filter(Boolean);
  return (name) => words.every((word) => fold(name).includes(word));
}

/** Sorts first whatever is called just `query`, so that Enter takes "Engine 1" and not "Engine 12". */
export function exactFirst(query: string): (a: { name: string }, b: { name: string }) => number {
  const isExact = (name: string) => Number(fold(name) === fold(query).trim());
  return (a, b) => isExact(b.name) - isExact(a.name);
}

/** A database's address without its password, since the screen is seen over shoulders. */
export function maskedUrl(url: string): string {
  return url.replace(/(\/\/[^:@/]*:).*@/su, '$1•••@').replace(/(password=)[^&]*/giu, '$1•••');
}
