<!-- @component One line on how far a sent item has got. -->
<script lang="ts">
  import type { Item } from '../../bridge/protocol';
  import { stateLooks } from '../../format/status';
  import { describeGoal, describeShare, goalOf, shares } from '../../format/tally';
  import { t } from '../../words/catalogue.svelte';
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

<div class="cluster">
  {#if item.wanted === null && (reported.length === 0 || item.party.kind === 'group')}
    <StatusLabel look={stateLooks().sent} text={t('items-sent-no-reports-asked-for')} />
    {#each reported as share (share.status)}<StatusLabel
        look={share}
        text={describeShare(share)}
      />{/each}
  {:else if goal.expected === 0}
    <StatusLabel
      look={stateLooks().sent}
      text={t('items-sent-count-reports', { count: item.tally.others })}
    />
  {:else if item.party.kind === 'user'}
    <StatusLabel
      look={reported[0] ?? stateLooks().sent}
      text={reported[0]?.word ?? t('items-sent-no-report-yet')}
    />
  {:else}
    <TallyBar {item} --tally-width="4.5rem" />
    <span class={['figures caption medium', { complete: goal.complete }]}>{describeGoal(goal)}</span
    >
    {#each worthNaming as share (share.status)}
      <StatusLabel look={share} text={describeShare(share)} />
    {/each}
  {/if}
</div>

<style>
  div {
    gap: 0 var(--space-2);
  }

  .complete {
    color: var(--good-ink);
  }
</style>
