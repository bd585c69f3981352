<script lang="ts">
  import type { Snippet } from 'svelte';

  let { name, text, children }: { name: string; text?: string; children?: Snippet } = $props();
</script>

<div class="flex-row">
  <div class="words">
    <p class="medium">{name}</p>
    {#if text}<p class="caption">{text}</p>{/if}
  </div>
  {@render children?.()}
</div>

<style>
  .words {
    flex: 1 1 0;
    min-width: 8rem;
    padding-right: var(--space-4);
    overflow-wrap: anywhere;
  }
</style>
