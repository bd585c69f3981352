import { ask } from '../bridge';
import type { IncidentSummary, Party, PartySummary } from '../bridge/protocol';
import { plainLine } from '../format/text';
import { t } from '../words/catalogue.svelte';
import type { Directory } from './directory';
import { ignoringReports, LiveQuery } from './queries/live-query';
import { INBOX, partyKey, SEVERAL, type Place } from './party';
import { units } from './units.svelte';

export interface RosterEntry {
  key: string;
  place: Place;
  name: string;
  /** An incident's. */
  reference?: string;
  unread: number;
}

/**
 * Every group, unit and role, with its unread count. The order never follows activity: a row that moved
 * under the pointer would send an order to the wrong people.
 */
export class Roster {
  readonly summaries = new LiveQuery(() => ask({ command: 'parties' }), ignoringReports());
  readonly entries: RosterEntry[];
  readonly unread: number;
  /** The inbox, and the sends to several. */
  readonly overviews: RosterEntry[];
  readonly incidents: RosterEntry[];
  readonly closedIncidents: RosterEntry[];

  constructor(directory: () => Directory, incidents: () => IncidentSummary[]) {
    this.entries = $derived(listEntries(directory(), this.summaries.value ?? []));
    this.unread = $derived(this.entries.reduce((sum, { unread }) => sum + unread, 0));
    this.overviews = $derived([
      { key: INBOX.kind, place: INBOX, name: t('dispatch-inbox'), unread: this.unread },
      { key: SEVERAL.kind, place: SEVERAL, name: t('audiences-to-several'), unread: 0 },
    ]);
    this.incidents = $derived(
      incidents()
        .filter((it) => !it.closed_at)
        .map(incidentEntry),
    );
    this.closedIncidents = $derived(
      incidents()
        .filter((it) => it.closed_at)
        .map(incidentEntry),
    );
  }

  /** Groups and units first, so that an incident never takes the place of one whose name it shares. */
  get all(): RosterEntry[] {
    return [...this.entries, ...this.incidents, ...this.overviews, ...this.closedIncidents];
  }
}

function incidentEntry({ id, name, reference, unread }: IncidentSummary): RosterEntry {
  const place: Place = { kind: 'incident', id };
  const key = partyKey(place);
  return { key, place, name: plainLine(name), reference: plainLine(reference ?? ''), unread };
}

function listEntries(directory: Directory, summaries: PartySummary[]): RosterEntry[] {
  const entry = (party: Party, unread: number): [string, RosterEntry] => {
    const key = partyKey(party);
    return [key, { key, place: party, name: directory.partyName(party), unread }];
  };
  const listed = directory.parties.map((party) => entry(party, 0));
  const roles = units.roles.map(({ id }) => entry({ kind: 'role', id }, 0));
  const active = summaries
    .map(({ party, unread }) => entry(party, unread))
    .sort(([a], [b]) => b.localeCompare(a));
  // A repeated key keeps its first place, so only those outside the profile go to the end.
  return Object.values(Object.fromEntries([...listed, ...roles, ...active]));
}
