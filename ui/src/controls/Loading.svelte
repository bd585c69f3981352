<script lang="ts">
  import type { Problem } from '../bridge/protocol';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import Button from './Button.svelte';
  import EmptyState from './EmptyState.svelte';
  import Spinner from './Spinner.svelte';

  interface Props {
    /** What is awaited, such as "messages". */
    what: string;
    problem: Problem | null;
    onretry: () => void;
  }

  let { what, problem, onretry }: Props = $props();
</script>

{#if problem}
  <EmptyState icon={TriangleAlert} tone="warn" title="Could not load {what}" text={problem.message}>
    <Button onclick={onretry}>Try again</Button>
  </EmptyState>
{:else}
  <p role="status"><Spinner /> Loading {what}…</p>
{/if}

<style>
  p {
    display: flex;
    flex: 1;
    align-items: center;
    justify-content: center;
    gap: var(--space-2);
    padding: var(--space-4);
    color: var(--ink-muted);
    /* Most loads end before this shows, which spares the eye a flicker. */
    animation: appear 300ms step-end;
  }

  @keyframes appear {
    from {
      visibility: hidden;
    }
  }
</style>
