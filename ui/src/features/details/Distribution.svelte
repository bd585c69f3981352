<!-- @component Who has a sent item, or has replied to it, live and worst first. -->
<script lang="ts">
  import SearchX from '@lucide/svelte/icons/search-x';
  import UsersIcon from '@lucide/svelte/icons/users';
  import type { Snippet } from 'svelte';
  import { ask } from '../../bridge';
  import type { Item, Recipient, UserId } from '../../bridge/protocol';
  import EmptyState from '../../controls/EmptyState.svelte';
  import Loading from '../../controls/Loading.svelte';
  import RowList from '../../controls/RowList.svelte';
  import SearchBox from '../../controls/SearchBox.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { standingOf, type Standing } from '../../format/tally';
  import { matcher } from '../../format/text';
  import { LiveQuery } from '../../state/queries/live-query';
  import { getSource } from '../../state/queries/source';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import { absentee } from '../chasing/chase';
  import RecipientRow from './RecipientRow.svelte';
  import TallySummary from './TallySummary.svelte';

  const SEARCH_FROM = 30;

  /** `children` go beside the counts. */
  let { item, children: beside }: { item: Item; children?: Snippet } = $props();
  const source = getSource();

  const recipients = new LiveQuery(
    () => ask({ command: 'recipients', item: item.key, as_of: source.asOf, scope: source.scope }),
    ({ key }) => key === item.key,
  );

  let only = $state<Standing | 'outdated' | null>(null);
  let query = $state('');
  let cursor = $state<UserId | null>(null);
  let expanded = $state<UserId | null>(null);

  const everyone = $derived(recipients.value ?? []);
  const isOutdated = ({ older_version }: Recipient) => older_version !== null;
  const outdated = $derived(everyone.filter(isOutdated).length);
  const rows = $derived.by(() => {
    const matches = matcher(query);
    return everyone.filter(
      (it) =>
        (only === 'outdated' ? isOutdated(it) : only === null || standingOf(item, it) === only) &&
        (!query || matches(source.directory.userName(it.user))),
    );
  });

  function toggle({ user, reported_at, replied_at }: Recipient) {
    expanded = expanded === user || !(reported_at ?? replied_at) ? null : user;
  }
</script>

<div class="summary">
  <div class="spread">
    <div class="counts"><TallySummary {item} {outdated} bind:only /></div>
    {@render beside?.()}
  </div>
  {#if everyone.some((it) => absentee(item, it, source))}<p class="caption">
      {t('chasing-goes-again-on-return')}
    </p>{/if}
  {#if everyone.length >= SEARCH_FROM}
    <SearchBox label={t('details-find-recipient')} bind:value={query} />
  {/if}
  {#if recipients.value}<Warning message={describeProblem(recipients.problem)} />{/if}
</div>

<div class="recipients">
  {#if !recipients.value}
    <Loading what="recipients" problem={recipients.problem} onretry={recipients.refresh} />
  {:else if everyone.length === 0}
    <EmptyState
      icon={UsersIcon}
      title={t('details-no-known-recipients')}
      text={t('details-your-profile-lists-no-members')}
    />
  {:else if rows.length === 0}
    <EmptyState
      icon={SearchX}
      title={t('common-nobody')}
      text={t('details-no-recipient-matches-filter')}
    />
  {:else}
    <RowList
      label={t('details-recipients')}
      {rows}
      keyOf={({ user }) => user}
      selected={cursor}
      onselect={({ user }) => (cursor = user)}
      onactivate={toggle}
    >
      {#snippet children(recipient)}
        <RecipientRow {item} {recipient} expanded={expanded === recipient.user} />
      {/snippet}
    </RowList>
  {/if}
</div>

<style>
  .summary {
    display: flex;
    flex-direction: column;
    gap: var(--space-2);
    padding: var(--space-3) var(--space-4);
    border-block: 1px solid var(--line);
  }

  .spread {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-3) var(--space-6);
  }

  .counts {
    display: flex;
    flex: 1 1 14rem;
    flex-direction: column;
    gap: var(--space-2);
  }

  .recipients {
    container-type: inline-size;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 9rem;
  }
</style>
