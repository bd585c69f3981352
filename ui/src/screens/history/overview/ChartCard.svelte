<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** At the end of the title's line. */
    aside?: Snippet;
    children: Snippet;
  }

  let { title, aside, children }: Props = $props();
</script>

<section aria-label={title}>
  <div>
    <h2>{title}</h2>
    {@render aside?.()}
  </div>
  {@render children()}
</section>

<style>
  section {
    min-width: 0;
    padding: var(--space-3) var(--space-4);
    border: 1px solid var(--line);
    border-radius: var(--radius-lg);
    background: var(--surface);
  }

  div {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: var(--space-4);
    margin-bottom: var(--space-2);
  }
</style>
