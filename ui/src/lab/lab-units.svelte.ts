import { ask, tell } from '../bridge';
import { toProblem } from '../bridge/problem';
import type { Action, LabUnit, Problem, UserId } from '../bridge/protocol';
import { follow } from '../state/feed';
import { singleFlight } from '../state/single-flight';

/** Each answer is a call to the lab, so a flood of alerts is not followed one by one. */
const REST_MS = 200;

/** The lab's simulated units, for as long as the component being set up is on screen. */
export class LabUnits {
  /** Undefined until the first answer. */
  all = $state.raw<LabUnit[]>();
  problem = $state.raw<Problem | null>(null);

  constructor() {
    const keepUp = singleFlight(async () => {
      await this.refresh();
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
    });
    const changed = () => void keepUp();
    follow({ load: changed, emergenciesChanged: changed, sessionChanged: changed });
  }

  readonly refresh = singleFlight(async () => {
    try {
      this.all = await ask({ command: 'lab-units' });
      this.problem = null;
    } catch (error) {
      this.problem = toProblem(error);
    }
  });

  /** Ends once the list shows the outcome, good or bad. */
  async steer(user: UserId, action: Action): Promise<void> {
    try {
      await tell({ command: 'steer', user, action });
    } finally {
      await this.refresh();
    }
  }
}
