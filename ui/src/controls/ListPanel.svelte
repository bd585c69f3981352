<!-- @component The list at the left of a screen, under a bar that narrows it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  let { label, bar, children }: { label: string; bar: Snippet; children: Snippet } = $props();
</script>

<nav aria-label={label}>
  <div>{@render bar()}</div>
  {@render children()}
</nav>

<style>
  nav {
    display: flex;
    flex: none;
    flex-direction: column;
    width: var(--list-width);
    border-right: 1px solid var(--line);
    background: var(--panel);
  }

  div {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-1);
    height: var(--bar-height);
    margin-bottom: var(--bar-gap, 0);
    padding: 0 var(--space-2);
    border-bottom: 1px solid var(--line);
  }
</style>
