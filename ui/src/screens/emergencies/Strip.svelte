<!-- @component The open alarms, on every screen and above every dialog. -->
<script lang="ts">
  import type { Alarm } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { describeAlarm, isUnacknowledged, priorityLooks } from '../../format/alarm';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { t } from '../../words/catalogue.svelte';
  import StripRow from './StripRow.svelte';

  const MOST_SHOWN = 3;

  let { height = $bindable() }: { height: number } = $props();

  const desk = getDesk();
  const others = $derived(emergencies.alarms.slice(MOST_SHOWN));
  const unseen = $derived(others.filter(isUnacknowledged).length);
  const announced = $derived(emergencies.alarms.slice(0, MOST_SHOWN).filter(isUnacknowledged));

  function announcement(alarm: Alarm): string {
    const { who, what } = describeAlarm(alarm, desk.directory);
    return t('emergencies-announcement', {
      priority: priorityLooks()[alarm.priority].word,
      who,
      what,
    });
  }
</script>

<section
  class="focus-anchor"
  aria-label={t('emergencies-alarms')}
  tabindex="-1"
  data-always-usable
  bind:offsetHeight={height}
>
  {#if emergencies.alarms.length > 0}
    <ul>
      {#each emergencies.alarms.slice(0, MOST_SHOWN) as alarm (alarm.id)}
        <StripRow {alarm} />
      {/each}
    </ul>
  {/if}
  {#if others[0]}
    {@const next = others[0]}
    <div
      class="more tone-bar figures"
      data-tone={unseen > 0 ? priorityLooks()[next.priority].tone : 'neutral'}
    >
      <strong>
        {unseen > 0
          ? t('emergencies-count-more-alarms-unseen', { count: others.length, unseen })
          : t('emergencies-count-more-alarms', { count: others.length })}
      </strong>
      <Button small variant="quiet" onclick={() => desk.navigation.showAlarm(next.id)}>
        {t('emergencies-show-all-count', { count: emergencies.alarms.length })}
      </Button>
    </div>
  {/if}
  <!-- The rows themselves would be read out every second, as their ages change. -->
  <div class="visually-hidden" aria-live="assertive">
    {#each announced as alarm (alarm.id)}<p>
        {announcement(alarm)}
        {alarm.unverified ? t('protection-unverified') : ''}
      </p>{/each}
    {#if unseen > 0}<p>{t('emergencies-count-more-to-acknowledge', { count: unseen })}</p>{/if}
  </div>
</section>

<style>
  section {
    position: relative;
    z-index: var(--layer-strip);
  }

  .more {
    justify-content: space-between;
    padding: 0 var(--space-2) 0 var(--space-4);
    font-size: var(--text-sm);
  }
</style>
