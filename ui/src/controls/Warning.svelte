<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';

  /** Shows nothing without a message. */
  let { message }: { message: string | null | undefined } = $props();
</script>

{#if message}
  <p role="alert"><TriangleAlert /><span>{message}</span></p>
{/if}

<style>
  p {
    display: flex;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-3);
    border: 1px solid var(--warn-line);
    border-radius: var(--radius);
    background: var(--warn-soft);
    color: var(--warn-ink);
    font-size: var(--text-md);
    line-height: 1rem;
    overflow-wrap: anywhere;
  }
</style>
