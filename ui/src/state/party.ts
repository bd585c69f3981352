import type { Party } from '../bridge/protocol';

/** A string that is equal for equal parties. */
export function partyKey(party: Party): string {
  return party.kind === 'unknown' ? party.kind : `${party.kind}:${party.id}`;
}

export function sameParty(a: Party, b: Party): boolean {
  return partyKey(a) === partyKey(b);
}
