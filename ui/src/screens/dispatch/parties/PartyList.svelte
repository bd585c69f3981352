<script lang="ts">
  import Archive from '@lucide/svelte/icons/archive';
  import CheckCheck from '@lucide/svelte/icons/check-check';
  import CloudDownload from '@lucide/svelte/icons/cloud-download';
  import ListFilter from '@lucide/svelte/icons/list-filter';
  import Plus from '@lucide/svelte/icons/plus';
  import SearchX from '@lucide/svelte/icons/search-x';
  import Button from '../../../controls/Button.svelte';
  import EmptyState from '../../../controls/EmptyState.svelte';
  import ListPanel from '../../../controls/ListPanel.svelte';
  import RowList from '../../../controls/RowList.svelte';
  import SearchBox from '../../../controls/SearchBox.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { exactFirst, matcher } from '../../../format/text';
  import { getDesk } from '../../../state/desk.svelte';
  import { partyKey } from '../../../state/party';
  import type { RosterEntry } from '../../../state/roster.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import PlayIncident from '../incidents/PlayIncident.svelte';
  import PartyRow from './PartyRow.svelte';

  const INCIDENTS = 'incidents';

  type Row = RosterEntry | { key: string; heading: string; unread: number };

  let { dropKey }: { dropKey: string | null } = $props();
  const desk = getDesk();
  const { roster, navigation } = desk;

  let query = $state('');
  let unreadOnly = $state(false);
  let showsClosed = $state(false);

  const isFiltered = $derived(query !== '' || unreadOnly);
  const keep = $derived.by(() => {
    const matches = matcher(query);
    // The open party stays listed once it has been read, so that it does not vanish when clicked.
    return ({ name, reference = '', unread, place }: RosterEntry) =>
      matches(`${name} ${reference}`) && (!unreadOnly || unread > 0 || navigation.isOpen(place));
  });
  const found = $derived(roster.entries.filter(keep));
  const incidents = $derived(roster.incidents.filter(keep));
  const closed = $derived(
    roster.closedIncidents.filter(
      (entry) => keep(entry) && (showsClosed || query !== '' || navigation.isOpen(entry.place)),
    ),
  );
  const rows = $derived<Row[]>([
    ...roster.overviews.filter(keep),
    ...(isFiltered && incidents.length === 0
      ? []
      : [{ key: INCIDENTS, heading: t('incidents-incidents'), unread: 0 }, ...incidents]),
    ...section(t('incidents-closed-incidents'), closed),
    ...section(
      t('common-groups'),
      found.filter(({ place }) => place.kind === 'group'),
    ),
    ...section(
      t('common-units'),
      found.filter(({ place }) => place.kind !== 'group' && place.kind !== 'role'),
    ),
    ...section(
      t('shell-aliases'),
      found.filter(({ place }) => place.kind === 'role'),
    ),
  ]);

  function section(heading: string, entries: RosterEntry[]): Row[] {
    const unread = entries.reduce((sum, entry) => sum + entry.unread, 0);
    return entries.length === 0 ? [] : [{ key: heading, heading, unread }, ...entries];
  }

  function openFirst(event: KeyboardEvent) {
    const [first] = rows.filter((row) => 'place' in row).sort(exactFirst(query));
    if (event.key !== 'Enter' || !first) return;
    event.preventDefault();
    navigation.write(first.place);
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
  <Warning problem={roster.summaries.problem ?? desk.incidents.query.problem} />
  {#if rows.length > 0}
    <RowList
      label={t('dispatch-groups-and-units')}
      {rows}
      keyOf={(row) => row.key}
      selected={navigation.place && partyKey(navigation.place)}
      isHeading={(row) => 'heading' in row}
      onselect={(row) => 'place' in row && navigation.open(row.place)}
      onactivate={(row) => 'place' in row && navigation.write(row.place)}
    >
      {#snippet children(row)}
        {#if 'place' in row}
          <PartyRow entry={row} dropping={row.key === dropKey} />
        {:else if row.key === INCIDENTS}
          <div class="incidents flex-row gap-1" role="rowheader">
            <span class="overline fill">{row.heading}</span>
            {#if roster.closedIncidents.length > 0}
              <Button
                small
                variant="quiet"
                icon={Archive}
                label={t('incidents-show-closed')}
                aria-pressed={showsClosed}
                onclick={() => (showsClosed = !showsClosed)}
              />
            {/if}
            <Button
              small
              variant="quiet"
              icon={Plus}
              label={t('incidents-new')}
              onclick={() => (navigation.dialog = { incidentFrom: null })}
            />
          </div>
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
    <div class="foot flex-column gap-1">
      {#if desk.view.simulation && desk.view.steerable}<PlayIncident />{/if}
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

  .incidents {
    padding: var(--space-2) var(--space-2) 0 var(--space-4);
  }

  .unread {
    color: var(--ink-muted);
    font-size: var(--text-xs);
  }
</style>
