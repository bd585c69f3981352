<!-- @component A part of the details that opens on demand. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    open?: boolean;
    children: Snippet;
  }

  let { title, open = false, children }: Props = $props();
</script>

<details bind:open>
  <summary>{title}</summary>
  {@render children()}
</details>

<style>
  details {
    border-top: 1px solid var(--line);
  }

  summary {
    padding: var(--space-2) var(--space-4);
    outline-offset: -2px;
    color: var(--ink-muted);
    font-size: var(--text-sm);
    font-weight: var(--weight-medium);
    cursor: pointer;
  }
</style>
