import { ask } from '../../bridge';
import type { Audience, IncidentId, Party } from '../../bridge/protocol';
import { describeHolders } from '../../format/presence';
import { plainLine } from '../../format/text';
import type { Desk } from '../../state/desk.svelte';
import { follow } from '../../state/feed';
import { isAddress, membersOf, type Place } from '../../state/party';
import { Query } from '../../state/queries/query.svelte';
import { units } from '../../state/units.svelte';
import { t } from '../../words/catalogue.svelte';

/** A row of the picker: a group, a unit or a role, or several that are chosen as one. */
export interface Option {
  kind: Place['kind'];
  name: string;
  note?: string;
  parties: Party[];
  incident?: IncidentId;
}

/** The saved audiences and then the recent ones, for as long as the component being set up lives. */
export function followAudiences(): Query<Audience[]> {
  const query = new Query(() => ask({ command: 'audiences' }));
  const refresh = () => void query.refresh();
  follow({ load: refresh, incidentsChanged: refresh });
  return query;
}

function noteOn(party: Party, { directory }: Desk): string | undefined {
  if (party.kind === 'role') return describeHolders(units.holdersOf(party.id), directory);
  return party.kind === 'group' && units.isAdHoc(party.id) ? t('units-ad-hoc-group') : undefined;
}

export function listOptions(desk: Desk, audiences: Audience[], withIncidents: boolean): Option[] {
  const incidents = desk.incidents.all.filter(({ closed_at }) => withIncidents && !closed_at);
  return [
    ...incidents.map((incident): Option => ({
      kind: 'incident',
      name: plainLine(incident.name),
      parties: membersOf(incident),
      incident: incident.id,
    })),
    ...audiences.map(({ name, parties }): Option => ({
      kind: 'several',
      name: name === null ? desk.directory.partyNames(parties, Infinity) : plainLine(name),
      note: name === null ? t('audiences-recent') : t('audiences-saved'),
      parties,
    })),
    ...desk.roster.entries.flatMap(({ place, name }) =>
      isAddress(place)
        ? [{ kind: place.kind, name, note: noteOn(place, desk), parties: [place] }]
        : [],
    ),
  ];
}
