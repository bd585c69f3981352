<script lang="ts">
  import CheckCheck from '@lucide/svelte/icons/check-check';
  import CloudDownload from '@lucide/svelte/icons/cloud-download';
  import ListFilter from '@lucide/svelte/icons/list-filter';
  import SearchX from '@lucide/svelte/icons/search-x';
  import Button from '../../../controls/Button.svelte';
  import EmptyState from '../../../controls/EmptyState.svelte';
  import ListPanel from '../../../controls/ListPanel.svelte';
  import RowList from '../../../controls/RowList.svelte';
  import SearchBox from '../../../controls/SearchBox.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { matcher } from '../../../format/text';
  import { getDesk } from '../../../state/desk.svelte';
  import { partyKey } from '../../../state/party';
  import type { RosterEntry } from '../../../state/roster.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import PartyRow from './PartyRow.svelte';

  type Row = RosterEntry | { key: string; heading: string; unread: number };

  let { dropKey }: { dropKey: string | null } = $props();
  const desk = getDesk();
  const { roster, navigation } = desk;

  let query = $state('');
  let unreadOnly = $state(false);

  const found = $derived.by(() => {
    const matches = matcher(query);
    // The open party stays listed once it has been read, so that it does not vanish when clicked.
    return roster.entries.filter(
      ({ name, unread, party }) =>
        matches(name) && (!unreadOnly || unread > 0 || navigation.isOpen(party)),
    );
  });
  const rows = $derived([
    ...section(
      t('common-groups'),
      found.filter(({ party }) => party.kind === 'group'),
    ),
    ...section(
      t('common-units'),
      found.filter(({ party }) => party.kind !== 'group'),
    ),
  ]);

  function section(heading: string, entries: RosterEntry[]): Row[] {
    const unread = entries.reduce((sum, entry) => sum + entry.unread, 0);
    return entries.length === 0 ? [] : [{ key: heading, heading, unread }, ...entries];
  }

  function openFirst(event: KeyboardEvent) {
    if (event.key !== 'Enter' || !found[0]) return;
    event.preventDefault();
    navigation.write(found[0].party);
    query = '';
  }
</script>

<ListPanel label={t('dispatch-groups-and-units')}>
  {#snippet bar()}
    <SearchBox label={t('dispatch-search')} bind:value={query} onkeydown={openFirst} />
    <Button
      variant="quiet"
      icon={ListFilter}
      label={t('dispatch-unread-only')}
      aria-pressed={unreadOnly}
      onclick={() => (unreadOnly = !unreadOnly)}
    />
  {/snippet}
  <Warning problem={roster.summaries.problem} />
  {#if rows.length > 0}
    <RowList
      label={t('dispatch-groups-and-units')}
      {rows}
      keyOf={(row) => row.key}
      selected={navigation.party && partyKey(navigation.party)}
      isHeading={(row) => 'heading' in row}
      onselect={(row) => 'party' in row && navigation.open(row.party)}
      onactivate={(row) => 'party' in row && navigation.write(row.party)}
    >
      {#snippet children(row)}
        {#if 'party' in row}
          <PartyRow entry={row} dropping={row.key === dropKey} />
        {:else}
          <div class="heading" role="rowheader">
            <span class="overline">{row.heading}</span>
            {#if row.unread > 0}<span class="unread figures"
                >{t('dispatch-count-unread', { count: row.unread })}</span
              >{/if}
          </div>
        {/if}
      {/snippet}
    </RowList>
  {:else if query}
    <EmptyState
      icon={SearchX}
      title={t('common-no-match')}
      text={t('dispatch-no-group-or-unit-here')}
    />
  {:else if unreadOnly}
    <EmptyState
      icon={CheckCheck}
      title={t('dispatch-all-read')}
      text={t('dispatch-nothing-is-waiting-to-be-read')}
    />
  {/if}
  {#if !desk.offNetwork}
    <div class="foot">
      <Button
        small
        variant="quiet"
        icon={CloudDownload}
        onclick={() => (navigation.dialog = 'deferred')}
      >
        {t('dispatch-files-you-can-still-fetch')}
      </Button>
    </div>
  {/if}
</ListPanel>

<style>
  .foot {
    display: flex;
    margin-top: auto;
    padding: var(--space-1) var(--space-2);
    border-top: 1px solid var(--line);
  }

  .heading {
    display: flex;
    align-items: baseline;
    justify-content: space-between;
    padding: var(--space-4) var(--space-4) var(--space-1);
  }

  .unread {
    color: var(--ink-muted);
    font-size: var(--text-xs);
  }
</style>
