import { ask } from '../bridge';
import { toProblem } from '../bridge/problem';
import type { FaultOrder, Problem, StandingFault } from '../bridge/protocol';
import { follow } from './feed';
import { singleFlight } from './single-flight';

/** No event tells of a count that runs down, or of a fault that is set from elsewhere. */
export const FAULT_POLL_MS = 1000;

/** The faults that are switched on in the desk's lab. */
export class Faults {
  /** Undefined until the first answer. */
  standing = $state.raw<StandingFault[]>();
  problem = $state.raw<Problem | null>(null);
  readonly #isLab: () => boolean;
  /** A list that was asked for before an order ended may not show it. */
  #orders = 0;

  constructor(isLab: () => boolean) {
    this.#isLab = isLab;
    const refresh = () => void this.refresh();
    follow({ load: refresh, sessionChanged: refresh });
  }

  readonly refresh = singleFlight(async () => {
    if (!this.#isLab()) return;
    const orders = this.#orders;
    try {
      const standing = await ask({ command: 'faults', order: { order: 'list' } });
      if (orders === this.#orders) this.standing = standing;
      this.problem = null;
    } catch (error) {
      this.problem = toProblem(error);
    }
  });

  async order(order: FaultOrder): Promise<void> {
    this.standing = await ask({ command: 'faults', order });
    this.#orders += 1;
  }
}
