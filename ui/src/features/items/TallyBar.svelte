<script lang="ts">
  import type { Item } from '../../bridge/protocol';
  import { allShares } from '../../format/tally';

  let { item }: { item: Item } = $props();
</script>

<!-- The same counts always stand beside it in words. -->
<div class="bar" aria-hidden="true">
  {#each allShares(item) as { status, tone, count } (status)}
    <span class={[status, { present: count > 0 }]} data-tone={tone} style:flex-grow={count}></span>
  {/each}
</div>

<style>
  .bar {
    display: flex;
    flex: none;
    width: var(--tally-width, 100%);
    height: var(--tally-height, 0.375rem);
    overflow: hidden;
    border-radius: var(--radius-sm);
  }

  span {
    background: var(--tone-fill);
    transition: flex-grow var(--ease);
  }

  /* One refusal among thousands must still be seen. */
  .present {
    min-width: var(--space-1);
  }

  .present ~ .present {
    margin-left: var(--space-half);
  }

  .no-report,
  .no-reply {
    background: var(--track);
  }

  [data-tone='warn'] {
    background: repeating-linear-gradient(
      135deg,
      var(--warn) 0 0.25rem,
      var(--warn-line) 0.25rem 0.375rem
    );
  }
</style>
