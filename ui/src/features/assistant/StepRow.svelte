<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { StepReport } from '../../bridge/protocol';
  import Spinner from '../../controls/Spinner.svelte';
  import WithCode from '../../controls/WithCode.svelte';
  import { stepLooks, stepNames, stepPurposes } from '../../format/checkup';
  import { describeProblem } from '../../words/problems';

  /** `children` is what the user can do about this step. */
  let { report, children }: { report: StepReport; children: Snippet } = $props();

  const { step, state, detail, problem } = $derived(report);
  const look = $derived(stepLooks()[state]);

  function keepInView(row: HTMLElement) {
    if (state === 'failed') row.scrollIntoView({ block: 'nearest' });
  }
</script>

<li class={state} data-tone={look.tone} aria-label={stepNames()[step]} {@attach keepInView}>
  <span class="icon">
    {#if state === 'running'}<Spinner />{:else}<look.icon />{/if}
  </span>
  <span class="name medium">{stepNames()[step]}</span>
  <div class="findings stack">
    {#if detail || !problem}<p class="detail">{detail ?? stepPurposes()[step]}</p>{/if}
    {#if problem}<WithCode text={describeProblem(problem)} />{/if}
    {@render children()}
  </div>
  <span class="word medium">{look.word}</span>
</li>

<style>
  li {
    display: grid;
    grid-template-columns: auto 7rem minmax(0, 1fr) 4rem;
    align-items: start;
    gap: var(--space-3);
    padding: var(--space-2) var(--space-3);
    font-size: var(--text-md);
    line-height: 1.25rem;
  }

  li:not(:first-child) {
    border-top: 1px solid var(--line);
  }

  .running,
  .failed {
    background: var(--tone-soft);
    box-shadow: inset var(--space-1) 0 var(--tone-fill);
  }

  .icon {
    display: flex;
    align-items: center;
    height: 1.25rem;
  }

  .icon,
  .word {
    color: var(--tone-ink);
  }

  .word {
    font-size: var(--text-sm);
    text-align: end;
  }

  .findings {
    grid-template-columns: minmax(0, 1fr);
    overflow-wrap: anywhere;
  }

  .detail,
  :is(.waiting, .skipped) .name {
    color: var(--ink-muted);
  }
</style>
