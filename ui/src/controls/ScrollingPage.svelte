<!-- @component A column of cards, under a header that stays. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  let { children }: { children: Snippet } = $props();
</script>

<div class="scroller"><div class="page stack gap-4">{@render children()}</div></div>

<style>
  .scroller {
    position: relative;
    flex: 1;
    overflow: auto;
    background: var(--canvas);
  }

  .page {
    max-width: var(--page-width);
    margin: auto;
    padding: var(--space-4) var(--space-6);
  }
</style>
