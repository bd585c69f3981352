import { ask, tell } from '../../bridge';
import type { Action, LabUnit, UserId } from '../../bridge/protocol';
import { follow } from '../../state/feed';
import { Query } from '../../state/queries/query.svelte';
import { singleFlight } from '../../state/queries/single-flight';

/** Each answer is a call to the lab, so a flood of alerts is not followed one by one. */
const REST_MS = 200;

/** The lab's simulated units, for as long as the component being set up is on screen. */
export class LabUnits extends Query<LabUnit[]> {
  constructor() {
    super(() => ask({ command: 'lab-units' }));
    const keepUp = singleFlight(this.refresh, REST_MS);
    const changed = () => void keepUp();
    follow({ load: changed, emergenciesChanged: changed, sessionChanged: changed });
  }

  /** Ends once the list shows the outcome, good or bad. */
  async steer(user: UserId, action: Action): Promise<void> {
    try {
      await tell({ command: 'steer', user, action });
    } finally {
      await this.refresh();
    }
  }
}
