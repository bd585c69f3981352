import { onMount } from 'svelte';
import { ask } from '../../../bridge';
import type { BroadcastOrder, LabBroadcast } from '../../../bridge/protocol';
import { Query } from '../../../state/queries/query.svelte';
import { repeat } from '../../../state/queries/repeat';

/** No event tells of a listener or of a count. */
const POLL_MS = 1000;

/** The lab's bearers and counts, for as long as the component being set up is on screen. */
export class Air extends Query<LabBroadcast> {
  constructor() {
    super(() => ask({ command: 'broadcast', order: { order: 'show' } }));
    onMount(() => repeat(this.refresh, POLL_MS));
  }

  async order(order: BroadcastOrder): Promise<void> {
    this.takeOutcome(await ask({ command: 'broadcast', order }));
  }
}
