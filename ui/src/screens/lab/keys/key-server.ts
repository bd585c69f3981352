import { onMount } from 'svelte';
import { ask } from '../../../bridge';
import type { KeyOrder, LabKeys } from '../../../bridge/protocol';
import { Query } from '../../../state/queries/query.svelte';
import { repeat } from '../../../state/queries/repeat';

/** No event tells that one of the lab's keys has become active, or has run out. */
const POLL_MS = 1000;

/** The lab's group keys, for as long as the component being set up is on screen. */
export class KeyServer extends Query<LabKeys> {
  constructor() {
    super(() => ask({ command: 'keys', order: { order: 'show' } }));
    onMount(() => repeat(this.refresh, POLL_MS));
  }

  readonly order = async (order: KeyOrder): Promise<void> => {
    this.takeOutcome(await ask({ command: 'keys', order }));
  };
}
