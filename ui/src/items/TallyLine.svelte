<!-- @component One line on how far a sent item has got. -->
<script lang="ts">
  import type { Item } from '../bridge/protocol';
  import { countOf } from '../format/quantity';
  import { STATE_LOOKS } from '../format/status';
  import { describeGoal, describeShare, goalOf, shares } from '../format/tally';
  import StatusLabel from './StatusLabel.svelte';
  import TallyBar from './TallyBar.svelte';

  let { item }: { item: Item } = $props();

  const goal = $derived(goalOf(item));
  const reported = $derived(shares(item).filter(({ status }) => status !== 'no-report'));
  const worthNaming = $derived(
    reported.filter(
      ({ status, tone }) =>
        tone === 'warn' || (!item.file && status === 'delivered' && tone !== 'good'),
    ),
  );
</script>

<div>
  {#if item.wanted === null && reported.length === 0}
    <StatusLabel look={STATE_LOOKS.sent} text="Sent, no reports asked for" />
  {:else if goal.expected === 0}
    <StatusLabel look={STATE_LOOKS.sent} text="Sent, {countOf(item.tally.others, 'report')}" />
  {:else if item.party.kind === 'user'}
    <StatusLabel
      look={reported[0] ?? STATE_LOOKS.sent}
      text={reported[0]?.word ?? 'Sent, no report yet'}
    />
  {:else}
    <TallyBar {item} --tally-width="4.5rem" />
    <span class={['goal figures', { complete: goal.complete }]}>{describeGoal(goal)}</span>
    {#each worthNaming as share (share.status)}
      <StatusLabel look={share} text={describeShare(share)} />
    {/each}
  {/if}
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 var(--space-2);
  }

  .goal {
    color: var(--ink-muted);
    font-size: var(--text-sm);
    font-weight: var(--weight-medium);
  }

  .complete {
    color: var(--good-ink);
  }
</style>
