import { ask, tell } from '../bridge';
import type { IncidentId, IncidentSummary } from '../bridge/protocol';
import { follow } from './feed';
import { Action } from './queries/action.svelte';
import { ignoringReports, LiveQuery } from './queries/live-query';

/** The desk's incidents: the open ones, and then the latest of the others. */
export class Incidents {
  readonly query: LiveQuery<IncidentSummary[]>;
  /** The incident that the lab plays for a newcomer. */
  readonly playing = new Action();
  /** Half-written notes, which outlast a look at an alarm. */
  readonly notes = $state<Record<IncidentId, string>>({});

  constructor() {
    const isNews = ignoringReports();
    this.query = new LiveQuery(
      () => ask({ command: 'incidents' }),
      (item) => item.incidents.length > 0 && isNews(item),
    );
    follow({ incidentsChanged: () => void this.query.refresh() });
  }

  get all(): IncidentSummary[] {
    return this.query.value ?? [];
  }

  play(): Promise<void> {
    return this.playing.run(() => tell({ command: 'play-incident' }));
  }

  withId(id: IncidentId): IncidentSummary | undefined {
    return this.all.find((it) => it.id === id);
  }
}
