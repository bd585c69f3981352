<!-- @component When an item is due and how often it was sent, if there is anything to say. -->
<script lang="ts">
  import AlarmClock from '@lucide/svelte/icons/alarm-clock';
  import type { Item } from '../../bridge/protocol';
  import { sentAgainLook } from '../../format/status';
  import { formatMinute } from '../../format/time';
  import StatusLabel from '../items/StatusLabel.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { canChase } from './chase';

  let { item }: { item: Item } = $props();
  const { deadline, offers } = $derived(item);
</script>

<div>
  {#if deadline?.at && canChase(item) && item.needs_reply}
    <!-- Its time stands beside the count of replies. -->
    {#if deadline.chases_left > 0}
      {@const word = t('chasing-count-repeats-left', { count: deadline.chases_left })}
      <StatusLabel look={{ word, icon: AlarmClock, tone: 'neutral' }} />
    {/if}
  {:else if deadline?.at && canChase(item)}
    {@const { is_missed, chases_left } = deadline}
    {@const time = formatMinute(deadline.at)}
    {@const word = is_missed
      ? t('chasing-overdue-since-time', { time, count: chases_left })
      : t('chasing-due-at-time', { time, count: chases_left })}
    <StatusLabel look={{ word, icon: AlarmClock, tone: is_missed ? 'warn' : 'neutral' }} />
  {/if}
  {#if offers > 1}
    <StatusLabel look={sentAgainLook()} text={t('chasing-sent-offers-times', { offers })} />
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
