<script lang="ts">
  import type { Snippet } from 'svelte';

  let { children }: { children: Snippet } = $props();
</script>

<section aria-label="Details" tabindex="-1">{@render children()}</section>

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    width: var(--details-width);
    overflow: hidden auto;
    border-left: 1px solid var(--line);
    outline: none;
    background: var(--panel);
  }
</style>
