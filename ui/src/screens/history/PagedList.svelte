<script lang="ts" generics="Row">
  import type { Snippet } from 'svelte';
  import Loading from '../../controls/Loading.svelte';
  import RowList from '../../controls/RowList.svelte';
  import Warning from '../../controls/Warning.svelte';
  import type { Pages } from '../../state/queries/pages.svelte';
  import { describeProblem } from '../../words/problems';

  interface Props {
    label: string;
    pages: Pages<Row>;
    headings: string[];
    keyOf: (row: Row) => number;
    selected: number | null;
    onselect: (row: Row) => void;
    onactivate?: (row: Row) => void;
    /** Renders a grid cell for each heading. `--columns` gives their widths. */
    cells: Snippet<[row: Row]>;
    empty: Snippet;
  }

  let { pages, headings, cells, empty, ...list }: Props = $props();
  let scrolled = $state(false);
</script>

{#if !pages.rows}
  <Loading what="history" problem={pages.problem} onretry={pages.refresh} />
{:else if pages.rows.length === 0}
  {@render empty()}
{:else}
  <div class="headings overline" aria-hidden="true">
    {#each headings as heading (heading)}<span class="truncate">{heading}</span>{/each}
  </div>
  {#key pages.answered}
    <RowList
      {...list}
      rows={pages.rows}
      shift={scrolled && pages.grewAtTop}
      onview={({ first, last }) => {
        scrolled = first > 0;
        void pages.reach(last);
      }}
    >
      {#snippet children(row)}<div class="row">{@render cells(row)}</div>{/snippet}
    </RowList>
  {/key}
{/if}
{#if pages.rows}<Warning message={describeProblem(pages.problem)} />{/if}

<style>
  .headings,
  .row {
    display: grid;
    grid-template-columns: var(--columns);
    align-items: center;
    gap: var(--space-3);
    padding: var(--space-2) var(--space-4);
    border-bottom: 1px solid var(--line);
  }

  .row {
    background: var(--row-ground);
    font-size: var(--text-md);
    line-height: 1.3;
    cursor: pointer;
  }
</style>
