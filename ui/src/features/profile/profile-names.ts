import type { SavedProfile } from '../../bridge/protocol';
import { t } from '../../words/catalogue.svelte';

/** The first profile has no name of its own, and goes by its network. */
export function profileTitle({ name, network }: SavedProfile): string {
  // One that cannot be read has no network either.
  return name ?? (network || t('profile-unreadable'));
}

/** A name that no saved profile has, or null while the first, unnamed place is free. */
export function freeName(profiles: SavedProfile[]): string | null {
  const taken = new Set(profiles.map(({ name }) => name));
  let name: string | null = null;
  for (let number = 2; taken.has(name); number += 1) name = `profile-${number}`;
  return name;
}
