<script lang="ts">
  import CheckIcon from '@lucide/svelte/icons/check';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Alarm } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { alarmLook, describeAlarm, isUnacknowledged } from '../../format/alarm';
  import StatusLabel from '../../features/items/StatusLabel.svelte';
  import Coordinates from '../map/Coordinates.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import AcknowledgeButton from './AcknowledgeButton.svelte';
  import Age from './Age.svelte';
  import AlarmCondition from './AlarmCondition.svelte';
  import NearestFree from './NearestFree.svelte';

  let { alarm }: { alarm: Alarm } = $props();

  const desk = getDesk();
  const look = $derived(alarmLook(alarm));
  const { who, what } = $derived(describeAlarm(alarm, desk.directory));
  const loud = $derived(isUnacknowledged(alarm));
  const problem = $derived(emergencies.problemOf(alarm));
</script>

<li class={{ loud }} data-tone={look.tone}>
  <div class="line flex-row">
    <div class="words flex-row gap-4 fill">
      <strong class="priority flex-row"><look.icon />{look.word}</strong>
      <strong class="who truncate" title={session.forTesters(alarm.user)}><bdi>{who}</bdi></strong>
      <span class="what truncate" title={what}><bdi>{what}</bdi></span>
      <Age at={alarm.raised_at} />
      {#if alarm.position}
        <Coordinates position={alarm.position} />
      {:else if alarm.kind === 'alert'}
        <span>{t('emergencies-no-position')}</span>
      {/if}
    </div>
    <span class="no-amber" style:display="contents"><AlarmCondition {alarm} /></span>
    <NearestFree {alarm} brief />
    {#if loud}
      <AcknowledgeButton {alarm} />
    {:else if !alarm.own}
      <StatusLabel look={{ word: t('common-acknowledged'), icon: CheckIcon, tone: 'neutral' }} />
    {/if}
    <Button small onclick={() => desk.navigation.showAlarm(alarm.id)}>{t('common-open')}</Button>
  </div>
  {#if alarm.unverified}<p>
      <TriangleAlert /><span>{t('protection-unverified-meaning')}</span>
    </p>{/if}
  {#if problem}<p><TriangleAlert /><span>{describeProblem(problem)}</span></p>{/if}
</li>

<style>
  li {
    padding: 0 var(--space-2) 0 var(--space-4);
    border-bottom: 1px solid var(--line);
    background: var(--tone-soft);
    box-shadow: inset var(--space-1) 0 var(--tone-fill);
    font-size: var(--text-md);
  }

  .loud {
    --loud: var(--emergency-loud);
    --flash: var(--emergency-flash);
    --on-loud: var(--on-emergency);

    background: var(--loud);
    box-shadow: none;
    /* Once a second, well under the three that can set off a seizure. */
    animation: flash 1s step-end infinite;
  }

  .loud[data-tone='warn'] {
    --loud: var(--peril-loud);
    --flash: var(--peril-flash);
    --on-loud: var(--on-peril);
  }

  .loud :is(.words, p) {
    --ink: var(--on-loud);
    --ink-muted: var(--on-loud);
    --tone-ink: var(--on-loud);
    --accent-ink: var(--on-loud);
    --warn-ink: var(--on-loud);
    --hover: var(--flash);
  }

  .loud :global(:focus-visible) {
    outline-color: var(--on-loud);
  }

  .line {
    height: var(--row-height);
  }

  /* What does not fit wraps out of sight, as a position that is cut short would read as another. */
  .words {
    flex-wrap: wrap;
    align-content: flex-start;
    height: 100%;
    overflow: clip;
    color: var(--ink);
    white-space: nowrap;
  }

  .priority {
    --icon-size: 1.125rem;
    flex: none;
    min-width: 9rem;
    height: var(--row-height);
    color: var(--tone-ink);
    letter-spacing: 0.04em;
    text-transform: uppercase;
  }

  .who {
    flex: none;
    max-width: 24vw;
    font-size: var(--text-body);
  }

  .what {
    flex: 1 1 3rem;
    max-width: max-content;
  }

  p {
    display: flex;
    gap: var(--space-2);
    padding-bottom: var(--space-2);
    color: var(--warn-ink);
    font-weight: var(--weight-medium);
    line-height: 1rem;
    overflow-wrap: anywhere;
  }

  @keyframes flash {
    50% {
      background: var(--flash);
    }
  }
</style>
