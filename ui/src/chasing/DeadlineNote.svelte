<!-- @component When a file is due and how often it was sent, if there is anything to say. -->
<script lang="ts">
  import AlarmClock from '@lucide/svelte/icons/alarm-clock';
  import type { Item } from '../bridge/protocol';
  import { countOf } from '../format/quantity';
  import { SENT_AGAIN } from '../format/status';
  import { formatMinute } from '../format/time';
  import StatusLabel from '../items/StatusLabel.svelte';
  import { canChase } from './chase';

  let { item }: { item: Item } = $props();
  const { deadline, offers } = $derived(item);
</script>

<div>
  {#if deadline?.at && canChase(item)}
    {@const { is_missed, chases_left } = deadline}
    {@const chases = chases_left > 0 ? `, ${countOf(chases_left, 'repeat')} left` : ''}
    {@const word = `${is_missed ? 'Overdue since' : 'Due at'} ${formatMinute(deadline.at)}${chases}`}
    <StatusLabel look={{ word, icon: AlarmClock, tone: is_missed ? 'warn' : 'neutral' }} />
  {/if}
  {#if offers > 1}
    <StatusLabel look={SENT_AGAIN} text="Sent {offers} times" />
  {/if}
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--space-2);
  }

  div:not(:has(:global(span))) {
    display: none;
  }
</style>
