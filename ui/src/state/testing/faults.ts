import { ask } from '../../bridge';
import type { FaultOrder, StandingFault } from '../../bridge/protocol';
import { follow } from '../feed';
import { Query } from '../queries/query.svelte';

/** No event tells of a count that runs down, or of a fault that is set from elsewhere. */
export const FAULT_POLL_MS = 1000;

/** The faults that are switched on in the desk's lab. */
export class Faults extends Query<StandingFault[]> {
  constructor(isLab: () => boolean) {
    super(async () => (isLab() ? ask({ command: 'faults', order: { order: 'list' } }) : []));
    const refresh = () => void this.refresh();
    follow({ load: refresh, sessionChanged: refresh });
  }

  async order(order: FaultOrder): Promise<void> {
    this.takeOutcome(await ask({ command: 'faults', order }));
  }
}
