<!--
  @component
  Asks before any act that closes the desk or stops it hearing, and names the alarms that it leaves.
  A new call takes the question away.
-->
<script lang="ts">
  import type { ComponentProps } from 'svelte';
  import type { GroupId } from '../../bridge/protocol';
  import ConfirmDialog from '../../controls/ConfirmDialog.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { alarmLook, describeAlarm, isUnacknowledged, isUnsent } from '../../format/alarm';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { t } from '../../words/catalogue.svelte';

  const MOST_NAMED = 4;

  /** With a `group`, the act concerns that one alone. */
  let { group, children, ...question }: ComponentProps<typeof ConfirmDialog> & { group?: GroupId } =
    $props();

  const desk = getDesk();
  const alarms = $derived(emergencies.alarms.filter((alarm) => !group || alarm.group === group));
</script>

<ConfirmDialog {...question} about={emergencies.calls}>
  {@render children()}
  {#if alarms.length > 0}
    <div class="stack gap-1">
      <strong>{t('emergencies-count-still-open', { count: alarms.length })}</strong>
      <ul class="stack gap-1">
        {#each alarms.slice(0, MOST_NAMED) as alarm (alarm.id)}
          {@const look = alarmLook(alarm)}
          {@const { who, what } = describeAlarm(alarm, desk.directory)}
          <li class="flex-row" data-tone={look.tone}>
            <look.icon />
            <span class="visually-hidden">{look.word}</span>
            <span class="truncate fill"><strong><bdi>{who}</bdi></strong> · <bdi>{what}</bdi></span>
            {#if isUnacknowledged(alarm)}<em>{t('emergencies-not-acknowledged')}</em>{/if}
          </li>
        {/each}
      </ul>
      {#if alarms.length > MOST_NAMED}
        <p class="caption">
          {t('emergencies-count-more-alarms', { count: alarms.length - MOST_NAMED })}
        </p>
      {/if}
    </div>
    <Warning message={alarms.some(isUnsent) ? t('emergencies-your-alert-has-not-gone') : null} />
  {/if}
</ConfirmDialog>

<style>
  div,
  ul {
    grid-template-columns: minmax(0, 1fr);
    font-size: var(--text-md);
  }

  li {
    padding: var(--space-1) var(--space-3);
    border-radius: var(--radius);
    background: var(--tone-soft);
    color: var(--tone-ink);
  }

  .truncate {
    color: var(--ink);
  }

  em {
    flex: none;
    font-size: var(--text-sm);
    font-style: normal;
    font-weight: var(--weight-medium);
  }
</style>
