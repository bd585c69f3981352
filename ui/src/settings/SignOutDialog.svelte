<script lang="ts">
  import ConfirmDialog from '../controls/ConfirmDialog.svelte';
  import Warning from '../controls/Warning.svelte';
  import { countOf } from '../format/quantity';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import { session } from '../state/session.svelte';

  let { verb, onclose }: { verb: string; onclose: () => void } = $props();
  const { outbox } = getDesk();
</script>

<ConfirmDialog
  title="{verb}?"
  {verb}
  {onclose}
  onconfirm={() => session.change({ command: 'sign-out' })}
>
  <p>Nothing will reach this desk until you come back. Your messages and history are kept.</p>
  {#if emergencies.alarms.length > 0}
    <Warning message="This desk still has {countOf(emergencies.alarms.length, 'open alarm')}." />
  {/if}
  {#if outbox.items.length > 0}
    <Warning message="The outbox still holds {countOf(outbox.items.length, 'unsent item')}." />
  {/if}
</ConfirmDialog>
