<!-- @component For lists: a group's state or a unit's alert, and a unit's latest status. -->
<script lang="ts">
  import type { Party } from '../bridge/protocol';
  import Time from '../controls/Time.svelte';
  import { PRIORITY_LOOKS } from '../format/alarm';
  import { plainLine } from '../format/text';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import { units } from '../state/units.svelte';

  let { party }: { party: Party } = $props();

  const desk = getDesk();
  const alarm = $derived(emergencies.standingFor(party));
  const unit = $derived(party.kind === 'user' ? units.of(party.id) : undefined);
</script>

<div>
  {#if alarm}
    {@const look = PRIORITY_LOOKS[alarm.priority]}
    {@const doubt = !desk.live ? ', last known' : alarm.unconfirmed_since ? ', not confirmed' : ''}
    <p class="alarm" data-tone={look.tone}>
      <look.icon />
      <span class="truncate">{alarm.kind === 'alert' ? 'Alert' : look.word}{doubt}</span>
    </p>
  {/if}
  {#if unit?.status_text}
    <p>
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

    display: flex;
    align-items: center;
    gap: var(--space-1);
    overflow: hidden;
    color: var(--ink-muted);
    font-size: var(--text-xs);
    font-weight: var(--weight-medium);
    white-space: nowrap;
  }

  .alarm {
    flex: none;
    max-width: 100%;
    color: var(--tone-ink);
    font-weight: var(--weight-strong);
  }
</style>
