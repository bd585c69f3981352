<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Item, Recipient } from '../../bridge/protocol';
  import Time from '../../controls/Time.svelte';
  import { pathPhrases } from '../../format/path';
  import { formatDelay, formatDuration } from '../../format/quantity';
  import { recipientLook } from '../../format/status';
  import { sameDay, secondsBetween } from '../../format/time';
  import { now } from '../../state/clock';
  import { getSource } from '../../state/queries/source';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';
  import ReportList from './ReportList.svelte';

  interface Props {
    item: Item;
    recipient: Recipient;
    expanded: boolean;
  }

  let { item, recipient, expanded }: Props = $props();
  const source = getSource();

  const { user, status, expected, reported_at, stated_at, aggregated, via } = $derived(recipient);
  const look = $derived(recipientLook(item, status));
  /** Its time is then that of the new offer, not of a report. */
  const isReopened = $derived(status === 'no-report' && reported_at !== null);
  const Chevron = $derived(expanded ? ChevronDown : ChevronRight);

  /** How long the report took, or how long the silence has lasted. */
  const elapsed = $derived.by(() => {
    const { at, sent_at, wanted } = item;
    if (reported_at && !isReopened) {
      const delay = formatDelay(secondsBetween(sent_at ?? at, reported_at));
      return aggregated ? t('common-within-delay', { delay }) : t('common-after-delay', { delay });
    }
    const since = reported_at ?? sent_at;
    return since && wanted && !source.asOf
      ? t('details-for-duration', { duration: formatDuration(secondsBetween(since, now())) })
      : '';
  });
</script>

<div class="recipient" role="gridcell" aria-expanded={reported_at ? expanded : undefined}>
  <div class="latest" data-tone={look.tone}>
    <span class="mark"><look.icon /></span>
    <div class="lines">
      <p class="line">
        <span class="name truncate" title={session.forTesters(user)}>
          <bdi>{source.directory.userName(user)}</bdi>
          {#if !expected}<span class="caption">{t('details-not-expected')}</span>{/if}
        </span>
        {#if via && item.file}<span class="way caption truncate" title={pathPhrases()[via]}
            >{pathPhrases()[via]}</span
          >{/if}
        {#if reported_at && !isReopened}
          <span class="when">
            {#if aggregated}<span class="caption">{t('details-no-later-than')}</span>{/if}
            <Time at={reported_at} seconds />
          </span>
        {/if}
      </p>
      <p class="line caption figures">
        <span class="status truncate">
          <span class="word">{look.word}</span>
          {#if isReopened && reported_at}
            · <Sentence key="details-sent-again-time"
              >{#snippet time()}<Time at={reported_at} seconds />{/snippet}</Sentence
            >
          {:else if stated_at && session.showsClock(stated_at, reported_at)}
            {@const date = sameDay(stated_at, reported_at ?? stated_at) ? 'never' : 'auto'}
            · <Sentence key="details-unit-clock-time"
              >{#snippet time()}<Time at={stated_at} seconds {date} />{/snippet}</Sentence
            >
          {/if}
        </span>
        <span class="elapsed">{elapsed}</span>
      </p>
    </div>
    <span class="chevron">
      {#if reported_at}<Chevron />{/if}
    </span>
  </div>
  {#if expanded}<div class="reports"><ReportList {item} {user} /></div>{/if}
</div>

<style>
  .recipient {
    border-bottom: 1px solid var(--line);
    background: var(--row-ground);
  }

  .recipient[aria-expanded] {
    cursor: pointer;
  }

  .latest {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) var(--space-3);
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-1) var(--space-2) var(--space-1) var(--space-4);
    font-size: var(--text-md);
  }

  .mark {
    --icon-size: 1.125rem;
    display: flex;
    margin-right: var(--space-1);
    color: var(--tone-ink);
  }

  .line {
    display: flex;
    justify-content: space-between;
    gap: var(--space-2);
    line-height: 1.125rem;
    white-space: nowrap;
  }

  .name,
  .word {
    font-weight: var(--weight-medium);
  }

  .way {
    flex: 1;
  }

  .word {
    color: var(--tone-ink);
  }

  .chevron {
    --icon-size: 0.875rem;
    display: flex;
    color: var(--ink-muted);
  }

  .reports {
    padding: var(--space-1) var(--space-4) var(--space-3);
  }

  /* With room, one line each shows half as many again. */
  @container (min-width: 34rem) {
    .lines {
      display: grid;
      grid-template: 'name status way when elapsed' 1.375rem / 20% minmax(0, 1fr) auto auto minmax(
          5.5rem,
          auto
        );
      align-items: center;
      gap: var(--space-2);
    }

    .line {
      display: contents;
    }

    .name {
      grid-area: name;
    }

    .status {
      grid-area: status;
    }

    .way {
      grid-area: way;
    }

    .when {
      grid-area: when;
    }

    .elapsed {
      grid-area: elapsed;
      justify-self: end;
    }
  }
</style>
