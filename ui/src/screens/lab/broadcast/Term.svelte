<!-- @component One titled part of the broadcast's panel. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { HTMLAttributes } from 'svelte/elements';

  interface Props extends HTMLAttributes<HTMLDivElement> {
    name: string;
    children: Snippet;
  }

  let { name, children, ...rest }: Props = $props();
</script>

<div class="stack" {...rest}>
  <h3>{name}</h3>
  {@render children()}
</div>

<style>
  div {
    padding: var(--space-3) var(--space-4);
  }

  div:not(:last-child) {
    border-bottom: 1px solid var(--line);
  }

  h3 {
    font-size: var(--text-body);
    font-weight: var(--weight-medium);
  }
</style>
