import { ask } from '../bridge';
import type { Party, PartySummary } from '../bridge/protocol';
import type { Directory } from './directory';
import { ignoringReports, LiveQuery } from './queries/live-query';
import { partyKey } from './party';

export interface RosterEntry {
  key: string;
  party: Party;
  name: string;
  unread: number;
}

/**
 * Every group and unit, with its unread count. The order never follows activity: a row that moved
 * under the pointer would send an order to the wrong people.
 */
export class Roster {
  readonly summaries = new LiveQuery(() => ask({ command: 'parties' }), ignoringReports());
  readonly entries: RosterEntry[];
  readonly unread: number;

  constructor(directory: () => Directory) {
    this.entries = $derived(listEntries(directory(), this.summaries.value ?? []));
    this.unread = $derived(this.entries.reduce((sum, { unread }) => sum + unread, 0));
  }
}

function listEntries(directory: Directory, summaries: PartySummary[]): RosterEntry[] {
  const entry = (party: Party, unread: number): [string, RosterEntry] => {
    const key = partyKey(party);
    return [key, { key, party, name: directory.partyName(party), unread }];
  };
  const listed = directory.parties.map((party) => entry(party, 0));
  const active = summaries
    .map(({ party, unread }) => entry(party, unread))
    .sort(([a], [b]) => b.localeCompare(a));
  // A repeated key keeps its first place, so only those outside the profile go to the end.
  return Object.values(Object.fromEntries([...listed, ...active]));
}
