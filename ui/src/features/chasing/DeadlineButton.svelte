<!-- @component Sets, moves or removes the deadline of an item that has gone. -->
<script lang="ts">
  import AlarmClock from '@lucide/svelte/icons/alarm-clock';
  import { tell } from '../../bridge';
  import type { Item } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import FormDialog from '../../controls/FormDialog.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { canChase, deadlineOptions } from './chase';
  import DeadlineFields from './DeadlineFields.svelte';

  const USUAL_SECONDS = 300;

  let { item }: { item: Item } = $props();
  let isOpen = $state(false);
  let seconds = $state<number | null>(null);
  let chases = $state(0);

  function open() {
    const { deadline } = item;
    seconds =
      deadlineOptions().find(({ value }) => value === deadline?.seconds)?.value ?? USUAL_SECONDS;
    chases = deadline?.chases_left ?? 0;
    isOpen = true;
  }
</script>

{#if canChase(item)}<Button small icon={AlarmClock} onclick={open}
    >{t('chasing-deadline-button')}</Button
  >{/if}

{#if isOpen}
  <FormDialog
    title={t('chasing-deadline')}
    verb={seconds === null ? t('chasing-remove-deadline') : t('chasing-set-deadline')}
    onsubmit={() =>
      tell({ command: 'set-deadline', item: item.key, seconds, chases: seconds ? chases : 0 })}
    onclose={() => (isOpen = false)}
  >
    <p class="caption">
      {t('chasing-it-counts-from-now')}
    </p>
    <DeadlineFields bind:seconds bind:chases />
  </FormDialog>
{/if}
