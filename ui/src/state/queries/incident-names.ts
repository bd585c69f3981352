import { ask } from '../../bridge';
import type { IncidentId, IncidentSummary, Scope } from '../../bridge/protocol';
import { plainLine } from '../../format/text';
import { formatDate } from '../../format/time';
import { t } from '../../words/catalogue.svelte';
import { follow } from '../feed';
import { Query } from './query.svelte';

/** A history's incidents, open and closed, for as long as the component being set up is on screen. */
export class IncidentNames extends Query<IncidentSummary[]> {
  constructor(scope: Scope) {
    super(() => ask({ command: 'incidents', scope }));
    const changed = () => void this.refresh();
    follow({ load: changed, poll: changed, incidentsChanged: changed });
  }

  get ids(): IncidentId[] {
    return this.value?.map(({ id }) => id) ?? [];
  }

  /** Names recur, so a closed one has its date. */
  readonly nameOf = (id: IncidentId): string => {
    const incident = this.value?.find((it) => it.id === id);
    if (!incident) return '…';
    const { name, reference, closed_at } = incident;
    const closed = closed_at && t('history-closed-on-date', { date: formatDate(closed_at) });
    return plainLine([name, reference, closed].filter(Boolean).join(' · '));
  };
}
