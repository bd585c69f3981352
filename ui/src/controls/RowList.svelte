<!--
  @component
  A virtualised list that is one tab stop: the arrow keys move the selection, and Enter or Space
  acts on it. It is a grid because rows hold buttons, so `children` must render grid cells.
-->
<script lang="ts" generics="Row, Key extends string | number">
  import { untrack, type Snippet } from 'svelte';
  import type { HTMLAttributes } from 'svelte/elements';
  import { Virtualizer, type VirtualizerHandle } from 'virtua/svelte';

  const PAGE_ROWS = 10;

  interface Props extends Omit<HTMLAttributes<HTMLDivElement>, 'children' | 'onselect'> {
    label: string;
    rows: Row[];
    keyOf: (row: Row) => Key;
    selected: Key | null;
    /** Keeps the view still while rows are added at the start. */
    shift?: boolean;
    /** True for rows that only title others. */
    isHeading?: (row: Row) => boolean;
    onselect: (row: Row) => void;
    /** A click, Enter or Space. */
    onactivate?: (row: Row) => void;
    /** The indexes of the first and last rows in view. */
    onview?: (rows: { first: number; last: number }) => void;
    children: Snippet<[row: Row, index: number]>;
  }

  let {
    label,
    rows,
    keyOf,
    selected,
    shift = false,
    isHeading = () => false,
    onselect,
    onactivate,
    onview,
    onkeydown,
    children: cells,
    ...rest
  }: Props = $props();

  const id = $props.id();
  let list = $state<VirtualizerHandle>();

  const index = $derived(selected === null ? -1 : rows.findIndex((row) => keyOf(row) === selected));
  const presentKey = $derived(index < 0 ? null : selected);

  // Follows a change of selection, but not a selected row that merely moves.
  $effect(() => {
    if (presentKey !== null) untrack(() => scrollTo(index));
  });

  export function scrollTo(row: number, align: 'nearest' | 'start' = 'nearest') {
    list?.scrollToIndex(row, { align });
  }

  function destination(key: string): Row | undefined {
    const choices = rows.filter((row) => !isHeading(row));
    const last = choices.length - 1;
    const at = choices.findIndex((row) => keyOf(row) === selected);
    const targets: Record<string, number> = {
      ArrowDown: at + 1,
      ArrowUp: at < 0 ? last : at - 1,
      PageDown: at + PAGE_ROWS,
      PageUp: (at < 0 ? last : at) - PAGE_ROWS,
      Home: 0,
      End: last,
    };
    const target = targets[key];
    return target === undefined ? undefined : choices[Math.max(0, Math.min(target, last))];
  }

  const handleKey: Props['onkeydown'] = (event) => {
    onkeydown?.(event);
    if (event.target !== event.currentTarget) return;
    const next = destination(event.key);
    const current = rows[index];
    if (next !== undefined) onselect(next);
    else if (current !== undefined && ['Enter', ' '].includes(event.key)) onactivate?.(current);
    else return;
    event.preventDefault();
  };

  function handleClick({ target }: MouseEvent) {
    if (!(target instanceof Element) || target.closest('button')) return;
    const row = rows[Number(target.closest<HTMLElement>('[data-row]')?.dataset.row)];
    if (row === undefined || isHeading(row)) return;
    onselect(row);
    onactivate?.(row);
  }

  function reportView() {
    if (!list) return;
    const top = list.getScrollOffset();
    const bottom = top + list.getViewportSize();
    onview?.({ first: list.findItemIndex(top), last: list.findItemIndex(bottom) });
  }
</script>

<div
  class="list"
  role="grid"
  tabindex="0"
  aria-label={label}
  aria-rowcount={rows.length}
  aria-activedescendant={index < 0 ? undefined : `${id}-${index}`}
  onkeydown={handleKey}
  onclick={handleClick}
  {...rest}
>
  <Virtualizer
    bind:this={list}
    data={rows}
    getKey={keyOf}
    keepMounted={index < 0 ? [] : [index]}
    {shift}
    onscroll={reportView}
    onresize={reportView}
  >
    {#snippet children(row, at)}
      <div
        id="{id}-{at}"
        role="row"
        aria-rowindex={at + 1}
        aria-selected={at === index}
        data-row={at}
      >
        {@render cells(row, at)}
      </div>
    {/snippet}
  </Virtualizer>
</div>

<style>
  .list {
    flex: 1 1 var(--list-height, 0);
    min-height: 0;
    overflow: hidden auto;
    outline-offset: -2px;
  }

  /* Rows paint themselves with `--row-ground`, so each keeps its own shape. */
  [role='row'] {
    --row-ground: transparent;
    position: relative;
    outline-offset: -2px;
  }

  [role='row']:hover {
    --row-ground: var(--hover);
  }

  [role='row'][aria-selected='true'] {
    --row-ground: var(--accent-soft);
  }

  .list[aria-activedescendant]:focus-visible {
    outline: none;
  }

  .list:focus-visible [aria-selected='true'] {
    outline: 2px solid var(--accent-ink);
  }
</style>
