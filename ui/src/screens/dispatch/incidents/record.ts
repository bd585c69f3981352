import { ask } from '../../../bridge';
import type { IncidentId, IncidentRecord, Item } from '../../../bridge/protocol';
import { follow } from '../../../state/feed';
import { LiveQuery } from '../../../state/queries/live-query';

const REST_MS = 250;

/** An incident's record, for as long as the component being set up lives. */
export function followRecord(
  incident: () => IncidentId,
  dependsOn: (item: Item) => boolean = () => false,
): LiveQuery<IncidentRecord> {
  const fetch = () => ask({ command: 'incident', incident: incident() });
  const query = new LiveQuery(fetch, dependsOn, REST_MS);
  follow({ incidentsChanged: () => void query.refresh() });
  return query;
}
