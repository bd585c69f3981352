import type { ConversationId, Incident, IncidentId, Item, Party } from '../bridge/protocol';

/** What the middle of the Dispatch screen can show. `several` has the sends to an audience. */
export type Place = Party | { kind: 'incident'; id: IncidentId } | { kind: 'inbox' };

export type GroupOrUnit = Extract<Party, { kind: 'group' | 'user' }>;

export const SEVERAL = { kind: 'several' } as const;
export const INBOX = { kind: 'inbox' } as const;

/** A string that is equal for equal parties, or other places. */
export function partyKey(place: Place): string {
  return 'id' in place ? `${place.kind}:${place.id}` : place.kind;
}

export function sameParty(a: Place, b: Place): boolean {
  return partyKey(a) === partyKey(b);
}

export function isGroupOrUnit(value: unknown): value is GroupOrUnit {
  const { kind, id } = Object(value) as Record<string, unknown>;
  return (kind === 'group' || kind === 'user') && typeof id === 'string';
}

/** Whether a text or a file can be addressed to `value`. */
export function isAddress(value: unknown): value is Extract<Party, { id: string }> {
  const { kind, id } = Object(value) as Record<string, unknown>;
  return isGroupOrUnit(value) || (kind === 'role' && typeof id === 'string');
}

export function isWritable({ kind }: Place): boolean {
  return kind !== 'unknown' && kind !== 'inbox';
}

export function eachOnce(parties: Party[]): Party[] {
  return [...new Map(parties.map((party) => [partyKey(party), party])).values()];
}

export function membersOf({ members }: Incident): Party[] {
  return members.filter(({ has_left }) => !has_left).map(({ party }) => party);
}

/** Where an item was written, or arrived. */
export function placeOf({ party, incidents: [id] }: Item): Place {
  return party.kind === 'several' && id ? { kind: 'incident', id } : party;
}

/** The conversation in which `party` has `item`, if it has. */
export function conversationWith(item: Item, party: Place): ConversationId | undefined {
  return [item, ...item.audience].find((it) => sameParty(it.party, party))?.conversation;
}
