<script lang="ts">
  import HistoryIcon from '@lucide/svelte/icons/history';
  import ListChecks from '@lucide/svelte/icons/list-checks';
  import MessagesSquare from '@lucide/svelte/icons/messages-square';
  import { ask } from '../bridge';
  import type { ItemKey } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import EmptyState from '../controls/EmptyState.svelte';
  import Loading from '../controls/Loading.svelte';
  import PanelHeader from '../controls/PanelHeader.svelte';
  import RowList from '../controls/RowList.svelte';
  import Warning from '../controls/Warning.svelte';
  import DetailsPanel from '../details/DetailsPanel.svelte';
  import ItemDetails from '../details/ItemDetails.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { LiveItems } from '../state/live-items.svelte';
  import HistoryRow from './HistoryRow.svelte';

  const PAGE_SIZE = 100;

  const { navigation } = getDesk();
  const history = new LiveItems({
    fetch: (before) => ask({ command: 'history', before, limit: PAGE_SIZE }),
    includes: ({ outgoing, file }) => outgoing && file !== null,
    pageSize: PAGE_SIZE,
  });

  let selected = $state<ItemKey | null>(null);
  let scrolled = $state(false);
  const rows = $derived(history.items.toReversed());
</script>

<div class="history">
  <PanelHeader>
    <h1>History</h1>
    <span class="caption">Every file sent from this desk, newest first</span>
  </PanelHeader>

  {#if !history.loaded}
    <Loading what="the history" problem={history.problem} onretry={history.reload} />
  {:else if rows.length === 0}
    <EmptyState
      icon={HistoryIcon}
      title="No files sent yet"
      text="Each file that you send is kept here, with who got it and when."
    />
  {:else}
    <div class="columns overline" aria-hidden="true">
      <span>Sent</span><span>File</span><span>To</span><span>Who has it</span>
    </div>
    <RowList
      label="Sent files"
      {rows}
      keyOf={(item) => item.key}
      {selected}
      shift={scrolled && !history.changedAtStart}
      onselect={(item) => (selected = item.key)}
      onview={({ first, last }) => {
        scrolled = first > 0;
        if (last > rows.length - PAGE_SIZE / 10) void history.loadOlder();
      }}
      onkeydown={({ key }) => key === 'Escape' && (selected = null)}
    >
      {#snippet children(item)}<HistoryRow {item} />{/snippet}
    </RowList>
    <Warning message={history.problem?.message} />
  {/if}
</div>

{#if rows.length > 0}
  <DetailsPanel>
    {#if selected === null}
      <EmptyState
        icon={ListChecks}
        title="Select a file"
        text="See each recipient’s reports, with their times."
      />
    {:else}
      {#key selected}
        <ItemDetails key={selected} onclose={() => (selected = null)}>
          {#snippet actions(item)}
            <Button
              variant="quiet"
              icon={MessagesSquare}
              label="Show in its conversation"
              onclick={() => navigation.reveal(item)}
            />
          {/snippet}
        </ItemDetails>
      {/key}
    {/if}
  </DetailsPanel>
{/if}

<style>
  .history {
    --history-columns: 6rem minmax(0, 3fr) minmax(0, 1.5fr) minmax(0, 3.5fr);
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }

  h1 {
    font-size: var(--text-lg);
  }

  .columns {
    display: grid;
    grid-template-columns: var(--history-columns);
    gap: var(--space-4);
    padding: var(--space-2) var(--space-4);
    border-bottom: 1px solid var(--line);
  }
</style>
