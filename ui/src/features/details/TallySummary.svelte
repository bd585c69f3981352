<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import FileClock from '@lucide/svelte/icons/file-clock';
  import Unplug from '@lucide/svelte/icons/unplug';
  import type { Item } from '../../bridge/protocol';
  import Tag from '../../controls/Tag.svelte';
  import { formatCount } from '../../format/quantity';
  import { allShares, describeDue, describeShare, goalOf, type Standing } from '../../format/tally';
  import TallyBar from '../items/TallyBar.svelte';
  import { getSource } from '../../state/queries/source';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';

  interface Props {
    item: Item;
    /** How many have only an older version. */
    outdated: number;
    /** Those to whom the list below is narrowed. */
    only: Standing | 'outdated' | null;
  }

  let { item, outdated, only = $bindable() }: Props = $props();
  const source = getSource();

  const goal = $derived(goalOf(item));
  const due = $derived(describeDue(item));
  /** Why no further report can come. */
  const silence = $derived.by(() => {
    if (source.asOf) return null;
    if (source.desk?.isOfOtherMode(item)) {
      return item.off_network
        ? t('details-its-reports-arrive-only-off-network')
        : t('details-its-reports-arrive-only-on-network');
    }
    return source.desk?.linked === false ? t('details-no-report-can-arrive-without-link') : null;
  });
  const filters = $derived(
    [
      ...allShares(item).map((share) => ({ ...share, word: describeShare(share) })),
      {
        status: 'outdated',
        count: outdated,
        word: t('details-count-with-older-version', { count: outdated }),
        icon: FileClock,
        tone: 'warn',
      } as const,
    ].filter(
      ({ count, status }) =>
        (count > 0 || status === only) && (item.wanted !== null || status !== 'no-report'),
    ),
  );
</script>

{#if item.wanted === null}
  <p class="caption">
    <Sentence key="details-so-silence-says-nothing-about"
      >{#snippet emphasis()}<strong>{t('details-no-reports-were-asked-for')}</strong
        >{/snippet}</Sentence
    >
  </p>
{:else if goal.expected > 0}
  <div class="headline">
    <p class="figures" role="status">
      <span class="goal"
        ><Sentence key="common-goal" args={{ expected: goal.expected, status: goal.status }}
          >{#snippet reached()}<strong>{formatCount(goal.reached)}</strong>{/snippet}</Sentence
        ></span
      >
      {#if due}<span class={['due', { missed: item.deadline?.is_missed }]}>· {due}</span>{/if}
    </p>
    {#if goal.complete}
      <Tag tone="good" icon={CircleCheck}>{t('common-everyone')}</Tag>
    {:else if silence && (item.state === 'sent' || item.repeating)}
      <Tag tone="warn" icon={Unplug} title={silence}>{t('common-last-known')}</Tag>
    {/if}
  </div>
  <TallyBar {item} --tally-height="0.625rem" />
{/if}

<div class="filters" role="group" aria-label={t('common-show-only')}>
  {#each filters as share (share.status)}
    <button
      type="button"
      class="figures"
      data-tone={share.tone}
      aria-pressed={only === share.status}
      onclick={() => (only = only === share.status ? null : share.status)}
    >
      <share.icon />{share.word}
    </button>
  {/each}
</div>
{#if item.tally.others > 0}
  <p class="caption">
    {item.tally.expected > 0
      ? t('details-count-other-users-reported-without', { count: item.tally.others })
      : t('details-only-those-who-report')}
  </p>
{/if}

<style>
  .headline {
    display: flex;
    align-items: center;
    justify-content: space-between;
  }

  .headline p {
    font-size: var(--text-lg);
    font-weight: var(--weight-medium);
    line-height: 1.1;
    overflow-x: clip;
  }

  .headline strong {
    font-size: var(--text-display);
  }

  /* Where the time wraps, its dot falls outside the line. */
  .goal {
    margin-right: var(--space-2);
  }

  .due {
    display: inline-block;
    margin-left: calc(-1 * var(--space-2));
    color: var(--ink-muted);
    font-size: var(--text-md);
    white-space: nowrap;
  }

  .missed {
    color: var(--warn-ink);
  }

  .filters {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-1);
    margin-top: var(--space-1);
  }

  button {
    --icon-size: 0.875rem;
    display: flex;
    align-items: center;
    gap: var(--space-1);
    height: var(--space-6);
    padding: 0 var(--space-2) 0 var(--space-1);
    border: 1px solid transparent;
    border-radius: var(--radius-full);
    background: var(--tone-soft);
    color: var(--tone-ink);
    font-size: var(--text-sm);
    font-weight: var(--weight-medium);
  }

  button:hover {
    border-color: var(--tone-fill);
  }

  button[aria-pressed='true'] {
    background: var(--tone-ink);
    color: var(--panel);
  }
</style>
