<!-- @component Asks before an act that closes this desk, and says what would be left behind. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Command } from '../bridge/protocol';
  import ConfirmDialog from '../controls/ConfirmDialog.svelte';
  import Warning from '../controls/Warning.svelte';
  import { countOf } from '../format/quantity';
  import { assistant } from '../state/assistant.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import { session } from '../state/session.svelte';

  interface Props {
    verb: string;
    command: Command;
    onclose: () => void;
    /** What else the act does. */
    children?: Snippet;
  }

  let { verb, command, onclose, children }: Props = $props();
  const { outbox } = getDesk();

  async function closeDesk() {
    await assistant.dismiss();
    await session.change(command);
  }
</script>

<ConfirmDialog title="{verb}?" {verb} {onclose} onconfirm={closeDesk}>
  <p>
    No message or alert will reach this desk until you come back. Your messages and history are
    kept.
  </p>
  {@render children?.()}
  {#if emergencies.alarms.length > 0}
    <Warning message="This desk still has {countOf(emergencies.alarms.length, 'open alarm')}." />
  {/if}
  {#if outbox.items.length > 0}
    <Warning message="The outbox still holds {countOf(outbox.items.length, 'unsent item')}." />
  {/if}
</ConfirmDialog>
