<!-- @component One line on how far a sent item has got. -->
<script lang="ts">
  import type { Item } from '../../bridge/protocol';
  import { progressLook, replyLooks, stateLooks } from '../../format/status';
  import { describeDue, describeGoal, describeShare, goalOf, shares } from '../../format/tally';
  import { t } from '../../words/catalogue.svelte';
  import StatusLabel from './StatusLabel.svelte';
  import TallyBar from './TallyBar.svelte';

  let { item }: { item: Item } = $props();

  const goal = $derived(goalOf(item));
  const due = $derived(describeDue(item));
  const reported = $derived(
    shares(item).filter(({ status }) => status !== 'no-report' && status !== 'no-reply'),
  );
  /** How far its one recipient has got, if they have said. */
  const sole = $derived.by(() => {
    if (!item.needs_reply) return reported[0];
    if (goal.complete) return replyLooks().replied;
    const status = (['read', 'delivered'] as const).find((it) => item.tally.counts[it]);
    return status ? progressLook(item, { status, replied_at: null }) : reported[0];
  });
  const worthNaming = $derived(
    reported.filter(
      ({ status, tone }) =>
        tone === 'warn' || (!item.file && status === 'delivered' && tone !== 'good'),
    ),
  );
</script>

<div class="cluster">
  {#if item.wanted === null && (reported.length === 0 || item.party.kind !== 'user')}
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
      look={sole ?? stateLooks().sent}
      text={sole?.word ?? t('items-sent-no-report-yet')}
    />
    {#if due}<span class="figures caption medium">· {due}</span>{/if}
  {:else}
    <TallyBar {item} --tally-width="4.5rem" />
    <span class={['figures caption medium', { complete: goal.complete }]}>
      {item.version > 1
        ? t('items-have-version', {
            reached: goal.reached,
            expected: goal.expected,
            version: item.version,
          })
        : describeGoal(goal)}
      {#if due}· {due}{/if}
    </span>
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
