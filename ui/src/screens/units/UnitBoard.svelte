<!-- @component The units' rows, under headings that sort them. The order stands still while the pointer is over it. -->
<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import type { UserId } from '../../bridge/protocol';
  import RowList from '../../controls/RowList.svelte';
  import type { Column } from '../../state/board.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { units } from '../../state/units.svelte';
  import { t } from '../../words/catalogue.svelte';
  import UnitRow from './UnitRow.svelte';

  let { rows, lacks }: { rows: UserId[]; lacks: ReadonlyMap<UserId, number> } = $props();
  const { board, navigation } = getDesk();

  const headings: [Column, string][] = $derived([
    ['name', t('details-unit')],
    ['presence', t('units-presence')],
    ['status', t('common-status')],
    ['role', t('units-role')],
    ['position', t('units-position')],
    ['lacks', t('units-lacks')],
  ]);

  /** The order as the pointer found it. Only the user's own question changes it. */
  let held = $derived.by((): UserId[] | null => {
    void [board.search, board.order, board.area];
    return null;
  });
  let last: UserId[] = [];
  /** The same array for the same order, so that a batch of positions does not lay the list out again. */
  const shown = $derived.by(() => {
    const next = held ?? rows;
    if (next.length !== last.length || next.some((user, at) => user !== last[at])) last = next;
    return last;
  });

  function writeOnEnter({ key, target, currentTarget }: KeyboardEvent) {
    if (key === 'Enter' && target === currentTarget) write();
  }

  function write() {
    if (board.selected !== null) navigation.write({ kind: 'user', id: board.selected });
  }
</script>

<div class="columns headings rule-below" role="group" aria-label={t('units-sort-by')}>
  {#each headings as [column, heading] (column)}
    {@const isChosen = board.order.by === column}
    <button
      type="button"
      class="overline flex-row gap-1"
      aria-pressed={isChosen}
      onclick={() => board.sortBy(column)}
    >
      <span class="truncate">{heading}</span>
      {#if isChosen && board.order.reversed}
        <ArrowUp /><span class="visually-hidden">{t('units-reversed')}</span>
      {:else if isChosen}
        <ArrowDown />
      {/if}
    </button>
  {/each}
</div>
<RowList
  label={t('common-units')}
  rows={shown}
  keyOf={(user) => user}
  selected={board.selected}
  onselect={(user) => (board.selected = user)}
  onkeydown={writeOnEnter}
  ondblclick={write}
  onpointermove={() => (held ??= shown)}
  onpointerleave={() => (held = null)}
>
  {#snippet children(user)}
    {@const unit = units.of(user)}
    <div class="columns row rule-below">
      {#if unit}<UnitRow {unit} lacks={lacks.get(user) ?? 0} />{/if}
    </div>
  {/snippet}
</RowList>

<style>
  .columns {
    display: grid;
    grid-template-columns:
      minmax(0, 5fr) minmax(0, 7fr) minmax(0, 4fr) minmax(0, 4fr) minmax(0, 4fr)
      4.25rem;
    align-items: center;
    gap: var(--space-2);
    padding: 0 var(--space-2) 0 var(--space-4);
  }

  button {
    --icon-size: 0.75rem;
    height: var(--control);
    outline-offset: -2px;
  }

  button:hover,
  button[aria-pressed='true'] {
    color: var(--ink);
  }

  .row {
    /* Two lines, whatever it says, so that no row moves when another changes. */
    height: 2.5rem;
    background: var(--row-ground);
    font-size: var(--text-md);
    line-height: 1rem;
    cursor: pointer;
    -webkit-user-select: none;
    user-select: none;
  }
</style>
