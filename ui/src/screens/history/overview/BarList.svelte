<!-- @component A chart of named bars, each of which leads to the files behind it. -->
<script lang="ts" module>
  import type { Parts } from './totals';

  export interface Bar {
    name: string;
    parts: Partial<Parts>;
    words: string;
    /** Absent where no filter gives just those files. */
    onpick?: () => void;
  }
</script>

<script lang="ts">
  import Stack from './Stack.svelte';

  let { bars, full }: { bars: Bar[]; full: number } = $props();
</script>

{#snippet cells({ name, parts, words }: Bar)}
  <span class="name truncate"><bdi>{name}</bdi></span>
  <Stack {parts} {full} />
  <span class="words caption figures">{words}</span>
{/snippet}

<ul>
  {#each bars as bar, index (index)}
    <li>
      {#if bar.onpick}
        <button class="bar" type="button" onclick={bar.onpick}>{@render cells(bar)}</button>
      {:else}
        <div class="bar">{@render cells(bar)}</div>
      {/if}
    </li>
  {/each}
</ul>

<style>
  ul {
    display: grid;
    grid-template-columns: fit-content(30%) minmax(2rem, 1fr) auto;
    margin-inline: calc(-1 * var(--space-2));
  }

  li,
  .bar {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
  }

  .bar {
    align-items: center;
    gap: var(--space-3);
    height: 1.75rem;
    padding: 0 var(--space-2);
    border-radius: var(--radius);
    font-size: var(--text-md);
  }

  button:hover {
    background: var(--hover);
  }

  .name {
    font-weight: var(--weight-medium);
  }

  .words {
    text-align: right;
    white-space: nowrap;
  }
</style>
