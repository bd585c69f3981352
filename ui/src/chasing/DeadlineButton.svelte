<!-- @component Sets, moves or removes the deadline of a file that has gone. -->
<script lang="ts">
  import AlarmClock from '@lucide/svelte/icons/alarm-clock';
  import { tell } from '../bridge';
  import type { Item } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import FormDialog from '../controls/FormDialog.svelte';
  import { canChase, DEADLINES } from './chase';
  import DeadlineFields from './DeadlineFields.svelte';

  const USUAL_SECONDS = 300;

  let { item }: { item: Item } = $props();
  let isOpen = $state(false);
  let seconds = $state<number | null>(null);
  let chases = $state(0);

  function open() {
    const { deadline } = item;
    seconds = DEADLINES.find(({ value }) => value === deadline?.seconds)?.value ?? USUAL_SECONDS;
    chases = deadline?.chases_left ?? 0;
    isOpen = true;
  }
</script>

{#if canChase(item)}<Button small icon={AlarmClock} onclick={open}>Deadline…</Button>{/if}

{#if isOpen}
  <FormDialog
    title="Deadline"
    verb={seconds === null ? 'Remove the deadline' : 'Set the deadline'}
    onsubmit={() =>
      tell({ command: 'set-deadline', item: item.key, seconds, chases: seconds ? chases : 0 })}
    onclose={() => (isOpen = false)}
  >
    <p class="caption">
      It counts from now. Each repeat gets the same time again, and after the last you are told who
      is missing.
    </p>
    <DeadlineFields bind:seconds bind:chases />
  </FormDialog>
{/if}
