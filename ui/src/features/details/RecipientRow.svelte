<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Item, Recipient } from '../../bridge/protocol';
  import Time from '../../controls/Time.svelte';
  import { pathPhrases } from '../../format/path';
  import { presenceLook } from '../../format/presence';
  import { formatDelay, formatDuration } from '../../format/quantity';
  import { progressLook } from '../../format/status';
  import { quote } from '../../format/text';
  import { formatMinute, sameDay, secondsBetween } from '../../format/time';
  import { olderVersionLook } from '../../format/version';
  import { now } from '../../state/clock';
  import { getSource } from '../../state/queries/source';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';
  import { absentee } from '../chasing/chase';
  import MessageText from '../items/MessageText.svelte';
  import ReportList from './ReportList.svelte';

  interface Props {
    item: Item;
    recipient: Recipient;
    expanded: boolean;
  }

  let { item, recipient, expanded }: Props = $props();
  const source = getSource();

  const { user, status, expected, reported_at, stated_at, via } = $derived(recipient);
  const { groups, added_at, reply, replied_at, older_version } = $derived(recipient);
  const progress = $derived(progressLook(item, recipient));
  const look = $derived(older_version === null ? progress : olderVersionLook(older_version));
  /** The reply that was asked for. It stands in for their reports. */
  const answer = $derived(item.needs_reply ? reply : null);
  const aggregated = $derived(recipient.aggregated && answer === null);
  /** Its time is then that of the new offer, not of a report. */
  const isReopened = $derived(status === 'no-report' && reported_at !== null);
  const heardAt = $derived(answer === null ? (isReopened ? null : reported_at) : replied_at);
  const canOpen = $derived(Boolean(reported_at ?? replied_at));
  const way = $derived(
    [
      groups.map((id) => source.directory.groupName(id)).join(', '),
      added_at && t('details-added-at-time', { time: formatMinute(added_at) }),
      via && item.file && pathPhrases()[via],
    ]
      .filter(Boolean)
      .join(' · '),
  );
  const absent = $derived(absentee(item, recipient, source));
  const Chevron = $derived(expanded ? ChevronDown : ChevronRight);

  /** How long the report or reply took, or how long the silence has lasted. */
  const elapsed = $derived.by(() => {
    const start = added_at ?? item.sent_at;
    if (heardAt && (answer !== null || !item.needs_reply)) {
      const delay = formatDelay(secondsBetween(start ?? item.at, heardAt));
      return aggregated ? t('common-within-delay', { delay }) : t('common-after-delay', { delay });
    }
    const since = isReopened ? reported_at : start;
    return since && item.wanted && !source.asOf
      ? t('details-for-duration', { duration: formatDuration(secondsBetween(since, now())) })
      : '';
  });
</script>

<div class="recipient" role="gridcell" aria-expanded={canOpen ? expanded : undefined}>
  <div class="latest" data-tone={look.tone}>
    <span class="mark"><look.icon /></span>
    <div class="lines">
      <p class="line">
        <span class="name truncate" title={session.forTesters(user)}>
          <bdi>{source.directory.userName(user)}</bdi>
          {#if !expected && item.tally.expected > 0}<span class="caption"
              >{t('details-not-expected')}</span
            >{/if}
        </span>
        {#if way}<span class="way caption truncate" title={way}>{way}</span>{/if}
        {#if heardAt}
          <span class="when">
            {#if aggregated}<span class="caption">{t('details-no-later-than')}</span>{/if}
            <Time at={heardAt} seconds />
          </span>
        {/if}
      </p>
      <p class="line caption figures">
        <span class="status truncate">
          <span class={['word', { 'visually-hidden': answer !== null }]}>{look.word}</span>
          {#if answer !== null}
            <bdi class="reply">{quote(answer)}</bdi>
          {:else if older_version !== null}
            · {progress.word}
          {:else if isReopened && reported_at}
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
      {#if absent}<p class="aside caption">{presenceLook(absent).word}</p>{/if}
      {#if reply !== null && answer === null && !expanded}
        <p class="aside reply caption truncate"><bdi>{quote(reply)}</bdi></p>
      {/if}
    </div>
    <span class="chevron">
      {#if canOpen}<Chevron />{/if}
    </span>
  </div>
  {#if expanded}<div class="reports stack">
      {#if reply !== null}<MessageText text={reply} />{/if}
      {#if reported_at}<ReportList {item} {user} />{/if}
    </div>{/if}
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

  .reply {
    color: var(--ink);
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
      grid-template-areas: 'name status way when elapsed';
      grid-template-rows: 1.375rem;
      grid-template-columns: 20% minmax(0, 1fr) auto minmax(3.375rem, auto) minmax(5.5rem, auto);
      align-items: center;
      gap: 0 var(--space-2);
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

    .aside {
      grid-column: 2 / -1;
    }

    .way {
      grid-area: way;
      max-width: 12rem;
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
