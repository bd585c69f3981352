import { t } from '../../words/catalogue.svelte';

const NEEDED = ['{z}', '{x}', '{y}'];
/** Leaflet also fills in a subdomain and a suffix for sharp displays. */
const KNOWN = [...NEEDED, '{s}', '{r}'];

/** What is wrong with a tile server's address, if anything. */
export function mistakeIn(address: string): string | null {
  if (hostOf(address) === null) return t('map-address-must-begin-with-https');

  const missing = NEEDED.filter((part) => !address.includes(part));
  if (missing.length > 0) {
    return t('map-address-lacks-parts', {
      parts: missing.reduce((first, second) => t('map-pair', { first, second })),
    });
  }
  const unknown = address.match(/\{[^}]*\}/g)?.find((part) => !KNOWN.includes(part));
  return unknown ? t('map-replace-unknown-in-address', { unknown }) : null;
}

/** The part of the address that can be shown: the rest may hold a key. */
export function hostOf(address: string): string | null {
  if (!/^https?:\/\/[^/]/i.test(address)) return null;
  try {
    return new URL(address.replace('{s}', 'a')).host;
  } catch {
    return null;
  }
}
