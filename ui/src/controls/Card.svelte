<!-- @component One task on a page of its own. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  let { children }: { children: Snippet } = $props();
</script>

<div class="stack gap-4 card">{@render children()}</div>

<style>
  div {
    grid-template-columns: minmax(0, 1fr);
    padding: var(--space-6);
  }
</style>
