import { toProblem } from '../../bridge/problem';
import type { Problem } from '../../bridge/protocol';

/** Something the user set going, so that its control can show the wait and the failure. */
export class Action {
  busy = $state(false);
  problem = $state.raw<Problem | null>(null);

  /** Never rejects: a failure ends up in `problem`. */
  async run(work: () => Promise<unknown>): Promise<void> {
    this.busy = true;
    this.problem = null;
    try {
      await work();
    } catch (error) {
      this.problem = toProblem(error);
    } finally {
      this.busy = false;
    }
  }
}
