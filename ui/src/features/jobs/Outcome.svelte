<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import XIcon from '@lucide/svelte/icons/x';
  import Button from '../../controls/Button.svelte';
  import { keepingPlace } from '../../controls/keep-place';
  import Spinner from '../../controls/Spinner.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import type { Job } from './job.svelte';

  let { job }: { job: Job } = $props();

  const { busy, problem } = $derived(job);
  const words = $derived(describeProblem(problem) ?? job.words);
</script>

<div class="outcome" role="status" aria-label={t('history-outcome')} tabindex="-1">
  {#if words}
    <div class="line" data-tone={problem ? 'warn' : busy ? 'neutral' : 'good'}>
      {#if busy}<Spinner />{:else if problem}<TriangleAlert />{:else}<CircleCheck />{/if}
      <p>{words}</p>
      {#if !busy}
        <Button
          small
          variant="quiet"
          icon={XIcon}
          label={t('common-dismiss')}
          onclick={keepingPlace(() => job.dismiss())}
        />
      {/if}
    </div>
  {/if}
</div>

<style>
  .outcome {
    outline: none;
  }

  .line {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    min-height: var(--row-height);
    padding: var(--space-1) var(--space-2) var(--space-1) var(--space-4);
    margin-top: var(--outcome-gap, 0);
    border-radius: var(--outcome-radius, 0);
    background: var(--tone-soft);
    color: var(--tone-ink);
    font-size: var(--text-md);
  }

  p {
    flex: 1;
    overflow-wrap: anywhere;
  }
</style>
