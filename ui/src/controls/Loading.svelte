<script lang="ts">
  import type { Problem } from '../bridge/protocol';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { t } from '../words/catalogue.svelte';
  import { describeProblem } from '../words/problems';
  import Button from './Button.svelte';
  import EmptyState from './EmptyState.svelte';
  import Spinner from './Spinner.svelte';

  interface Props {
    /** Selects the catalogue's sentence. */
    what:
      | 'list'
      | 'recipients'
      | 'details'
      | 'messages'
      | 'alarms'
      | 'log'
      | 'history'
      | 'overview'
      | 'units'
      | 'lab-units'
      | 'bearers'
      | 'faults'
      | 'suite'
      | 'map'
      | 'outbox'
      | 'console'
      | 'message'
      | 'trace'
      | 'screen';
    problem: Problem | null;
    onretry: () => void;
  }

  let { what, problem, onretry }: Props = $props();
</script>

{#if problem}
  <EmptyState
    icon={TriangleAlert}
    tone="warn"
    title={t('common-could-not-load', { what })}
    text={describeProblem(problem)}
  >
    <Button onclick={onretry}>{t('common-try-again')}</Button>
  </EmptyState>
{:else}
  <p class="flex-row" role="status"><Spinner /> {t('common-loading', { what })}</p>
{/if}

<style>
  p {
    flex: 1;
    justify-content: center;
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
