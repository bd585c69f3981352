<!-- @component Things that happened, oldest first. -->
<script lang="ts">
  import Time from '../../../controls/Time.svelte';
  import { secondsBetween } from '../../../format/time';
  import type { Line } from './lines';

  /** `note` follows the list. */
  let { label, lines, note }: { label: string; lines: Line[]; note?: string } = $props();
</script>

<div class="stack">
  <ol class="stack" aria-label={label}>
    {#each lines.toSorted( (a, b) => secondsBetween(b.at, a.at) ) as { at, look, details }, index (index)}
      <li data-tone={look.tone}>
        <span class="caption"><Time {at} seconds /></span>
        <look.icon />
        <div>
          <p class="medium">{look.word}</p>
          {#each details.filter(Boolean) as detail, place (place)}<p class="caption">
              <bdi>{detail}</bdi>
            </p>{/each}
        </div>
      </li>
    {/each}
  </ol>
  {#if note}<p class="caption">{note}</p>{/if}
</div>

<style>
  div.stack {
    gap: var(--space-4);
    padding: var(--space-3) var(--space-4);
  }

  ol {
    grid-template-columns: auto auto minmax(0, 1fr);
    row-gap: var(--space-3);
    font-size: var(--text-md);
    line-height: 1rem;
    overflow-wrap: anywhere;
  }

  li {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
  }

  li > :global(.lucide) {
    color: var(--tone-ink);
  }
</style>
