import { onMount } from 'svelte';
import { ask } from '../../bridge';
import { toProblem } from '../../bridge/problem';
import type { BroadcastOrder, LabBroadcast, Problem } from '../../bridge/protocol';
import { repeat } from '../../state/repeat';
import { singleFlight } from '../../state/single-flight';

/** No event tells of a listener or of a count. */
const POLL_MS = 1000;

/** The lab's bearers and counts, for as long as the component being set up is on screen. */
export class Air {
  /** Undefined until the first answer. */
  state = $state.raw<LabBroadcast>();
  problem = $state.raw<Problem | null>(null);
  /** An answer that was asked for before an order ended may not show it. */
  #orders = 0;

  constructor() {
    onMount(() => repeat(this.refresh, POLL_MS));
  }

  readonly refresh = singleFlight(async () => {
    const orders = this.#orders;
    try {
      const state = await ask({ command: 'broadcast', order: { order: 'show' } });
      if (orders === this.#orders) this.state = state;
      this.problem = null;
    } catch (error) {
      this.problem = toProblem(error);
    }
  });

  async order(order: BroadcastOrder): Promise<void> {
    this.state = await ask({ command: 'broadcast', order });
    this.#orders += 1;
  }
}
