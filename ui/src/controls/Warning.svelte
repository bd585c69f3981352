<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Problem } from '../bridge/protocol';
  import { describeProblem } from '../words/problems';

  /** Shows the problem, or else the message, or else nothing. */
  let { problem, message }: { problem?: Problem | null; message?: string | null } = $props();

  const text = $derived(describeProblem(problem) ?? message);
</script>

{#if text}
  <p role="alert"><TriangleAlert /><span>{text}</span></p>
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
