<script lang="ts">
  import type { Snippet } from 'svelte';

  let { title, children }: { title: string; children: Snippet } = $props();
</script>

<section>
  <h2 class="overline">{title}</h2>
  <div class="card">{@render children()}</div>
</section>

<style>
  div {
    margin-top: var(--space-2);
    padding: 0 var(--space-4);
  }

  div > :global(*) {
    padding-block: var(--space-3);
  }

  div > :global(* + *) {
    border-top: 1px solid var(--line);
  }
</style>
