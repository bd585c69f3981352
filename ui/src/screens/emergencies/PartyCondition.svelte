<!-- @component For lists: a group's state or a unit's alert, a unit's absence and latest status, and who holds a role. -->
<script lang="ts">
  import type { Party } from '../../bridge/protocol';
  import Time from '../../controls/Time.svelte';
  import { priorityLooks } from '../../format/alarm';
  import { describeHolders, presenceLook } from '../../format/presence';
  import { plainLine } from '../../format/text';
  import Unauthenticated from '../../features/off-network/Unauthenticated.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { units } from '../../state/units.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { party }: { party: Party } = $props();

  const desk = getDesk();
  const alarm = $derived(emergencies.standingFor(party));
  const unit = $derived(party.kind === 'user' ? units.of(party.id) : undefined);
</script>

<div>
  {#if alarm}
    {@const look = priorityLooks()[alarm.priority]}
    {@const state = alarm.kind === 'alert' ? t('common-alert') : look.word}
    <p class="alarm flex-row gap-1" data-tone={look.tone}>
      <look.icon />
      <span class="truncate"
        >{#if !desk.hears(alarm)}{t('common-state-last-known', {
            state,
          })}{:else if alarm.unconfirmed_since}{t('emergencies-state-not-confirmed', {
            state,
          })}{:else}{state}{/if}</span
      >
    </p>
  {/if}
  {#if party.kind === 'role'}
    <p class="truncate">{describeHolders(units.holdersOf(party.id), desk.directory)}</p>
  {:else if unit?.signed_in === false}
    {@const look = presenceLook(unit)}
    <p class="absence flex-row gap-1" title={look.word}>
      <look.icon /><span class={unit.status_text || alarm ? 'visually-hidden' : 'truncate'}
        >{t('units-signed-out')}</span
      >
    </p>
  {/if}
  {#if unit?.status_text}
    <p class="flex-row gap-1">
      {#if unit.status_off_network}<Unauthenticated />{/if}
      <span class="truncate"><bdi>{plainLine(unit.status_text)}</bdi></span>
      {#if unit.status_at && !alarm}<span>· <Time at={unit.status_at} /></span>{/if}
    </p>
  {/if}
</div>

<style>
  div {
    display: flex;
    gap: var(--space-2);
    min-width: 0;
  }

  p {
    --icon-size: 0.75rem;
    overflow: hidden;
    color: var(--ink-muted);
    font-size: var(--text-xs);
    font-weight: var(--weight-medium);
    white-space: nowrap;
  }

  .absence {
    position: relative;
    flex: none;
  }

  .alarm {
    flex: none;
    max-width: 100%;
    color: var(--tone-ink);
    font-weight: var(--weight-strong);
  }
</style>
