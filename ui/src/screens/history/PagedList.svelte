<script lang="ts" generics="Row">
  import type { Snippet } from 'svelte';
  import Loading from '../../controls/Loading.svelte';
  import Warning from '../../controls/Warning.svelte';
  import type { Pages } from '../../state/queries/pages.svelte';
  import { describeProblem } from '../../words/problems';
  import ColumnList from './ColumnList.svelte';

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

  let { pages, cells, empty, ...list }: Props = $props();
  let scrolled = $state(false);
</script>

{#if !pages.rows}
  <Loading what="history" problem={pages.problem} onretry={pages.refresh} />
{:else if pages.rows.length === 0}
  {@render empty()}
{:else}
  {#key pages.answered}
    <ColumnList
      {...list}
      rows={pages.rows}
      shift={scrolled && pages.grewAtTop}
      onview={({ first, last }) => {
        scrolled = first > 0;
        void pages.reach(last);
      }}
    >
      {#snippet children(row)}{@render cells(row)}{/snippet}
    </ColumnList>
  {/key}
{/if}
{#if pages.rows}<Warning message={describeProblem(pages.problem)} />{/if}
