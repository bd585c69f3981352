<!-- @component A list under headings. `--columns` gives their widths, and `children` a grid cell for each. -->
<script lang="ts" generics="Row, Key extends string | number">
  import type { ComponentProps } from 'svelte';
  import RowList from '../../controls/RowList.svelte';

  type Props = ComponentProps<typeof RowList<Row, Key>> & { headings: string[] };

  let { headings, children: cells, ...list }: Props = $props();
</script>

<div class="headings overline rule-below" aria-hidden="true">
  {#each headings as heading, index (index)}<span class="truncate">{heading}</span>{/each}
</div>
<RowList {...list}>
  {#snippet children(row, index)}<div class="row rule-below">
      {@render cells(row, index)}
    </div>{/snippet}
</RowList>

<style>
  .headings,
  .row {
    display: grid;
    grid-template-columns: var(--columns);
    align-items: center;
    gap: var(--space-3);
    padding: var(--space-2) var(--space-4);
  }

  .row {
    background: var(--row-ground);
    font-size: var(--text-md);
    line-height: 1.3;
    cursor: pointer;
  }
</style>
