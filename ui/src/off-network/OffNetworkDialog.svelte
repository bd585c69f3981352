<script lang="ts">
  import ConfirmDialog from '../controls/ConfirmDialog.svelte';
  import Warning from '../controls/Warning.svelte';
  import { stands } from '../format/alarm';
  import { countOf } from '../format/quantity';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';

  let { onclose }: { onclose: () => void } = $props();
  const desk = getDesk();

  const waiting = $derived(desk.outbox.items.length);
  const warning = $derived.by(() => {
    if (emergencies.ownEmergency) {
      return 'You are in emergency. Off-network, what you send goes at normal priority.';
    }
    return emergencies.alarms.some(stands)
      ? 'An alarm is open, and you will hear no more of it.'
      : null;
  });
</script>

<ConfirmDialog
  title="Go off-network?"
  verb="Go off-network"
  onconfirm={() => desk.setOffNetwork(true)}
  {onclose}
>
  <p>The desk leaves the server until you go back. Texts and files reach only those nearby.</p>
  <p>
    <strong>Alerts neither leave nor arrive, and senders are not authenticated:</strong> anyone nearby
    can use any name.
  </p>
  {#if waiting > 0}
    <p>{countOf(waiting, 'item')} in the outbox will be held, and sent only if you say so.</p>
  {/if}
  <Warning message={warning} />
</ConfirmDialog>
