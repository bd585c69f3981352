import { toProblem } from '../../bridge/problem';
import type { Problem } from '../../bridge/protocol';
import { singleFlight } from './single-flight';

/** An answer from the desk. If asking again fails, the last one stays beside the problem. */
export class Query<T> {
  /** Undefined until the first answer. */
  value = $state.raw<T>();
  problem = $state.raw<Problem | null>(null);
  /** Never rejects. */
  readonly refresh: () => Promise<void>;
  #outcomes = 0;

  constructor(fetch: () => Promise<T>, restMs = 0) {
    this.refresh = singleFlight(async () => {
      const outcomes = this.#outcomes;
      try {
        const value = await fetch();
        if (outcomes === this.#outcomes) this.value = value;
        this.problem = null;
      } catch (error) {
        this.problem = toProblem(error);
      }
    }, restMs);
  }

  /** Takes what an order gave back. An answer that is still on its way may be older, and is dropped. */
  protected takeOutcome(value: T): void {
    this.value = value;
    this.#outcomes += 1;
  }
}
