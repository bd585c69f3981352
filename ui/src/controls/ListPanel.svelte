<!-- @component The list at the left of a screen, under a bar that narrows it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  let { label, bar, children }: { label: string; bar: Snippet; children: Snippet } = $props();
</script>

<nav class="flex-column" aria-label={label}>
  <div class="title-bar gap-1">{@render bar()}</div>
  {@render children()}
</nav>

<style>
  nav {
    flex: none;
    width: var(--list-width);
    border-right: 1px solid var(--line);
    background: var(--panel);
  }

  div {
    margin-bottom: var(--bar-gap, 0);
    padding: 0 var(--space-2);
  }
</style>
