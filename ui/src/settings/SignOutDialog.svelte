<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Warning from '../controls/Warning.svelte';
  import { countOf } from '../format/quantity';
  import { Action } from '../state/action.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import { session } from '../state/session.svelte';

  let { verb, onclose }: { verb: string; onclose: () => void } = $props();
  const { outbox } = getDesk();
  const leaving = new Action();
</script>

<Dialog title="{verb}?" {onclose}>
  {#snippet children(close)}
    <p>Nothing will reach this desk until you come back. Your messages and history are kept.</p>
    {#if emergencies.alarms.length > 0}
      <Warning message="This desk still has {countOf(emergencies.alarms.length, 'open alarm')}." />
    {/if}
    {#if outbox.items.length > 0}
      <Warning message="The outbox still holds {countOf(outbox.items.length, 'unsent item')}." />
    {/if}
    <Warning message={leaving.problem?.message} />
    <div>
      <Button onclick={close}>Stay</Button>
      <Button
        variant="primary"
        busy={leaving.busy}
        onclick={() => leaving.run(() => session.change({ command: 'sign-out' }))}
      >
        {verb}
      </Button>
    </div>
  {/snippet}
</Dialog>

<style>
  div {
    display: flex;
    justify-content: end;
    gap: var(--space-2);
  }
</style>
