<script lang="ts">
  import type { CaseReport, CaseState } from '../../../bridge/protocol';
  import Spinner from '../../../controls/Spinner.svelte';
  import StatusLabel from '../../../features/items/StatusLabel.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { caseLooks } from './cases';

  const states = $derived(Object.keys(caseLooks()) as CaseState[]);

  let { cases, running }: { cases: CaseReport[]; running: boolean } = $props();

  const tally = (some: CaseReport[]) =>
    states
      .map((state) => ({
        state,
        count: some.filter((it) => it.state === state).length,
      }))
      .filter(({ count }) => count > 0);

  const parts = $derived([
    {
      name: t('suite-standard'),
      counts: tally(cases.filter(({ extension }) => extension === null)),
    },
    {
      name: t('suite-extensions'),
      counts: tally(cases.filter(({ extension }) => extension !== null)),
    },
  ]);
</script>

<div class="totals cluster" role="status" aria-label={t('common-totals')}>
  {#each parts as { name, counts } (name)}
    <p class="cluster">
      <strong>{name}</strong>
      {#each counts as { state, count } (state)}
        <StatusLabel look={caseLooks()[state]} text={t('suite-cases-in-state', { count, state })} />
      {/each}
    </p>
  {/each}
  <p class="progress cluster">
    {#if running}<Spinner />{t('suite-running')}{/if}
    <span class="bar">
      {#each tally(cases) as { state, count } (state)}
        <span class={state} data-tone={caseLooks()[state].tone} style:flex-grow={count}></span>
      {/each}
    </span>
  </p>
</div>

<style>
  .totals,
  p {
    gap: var(--space-1) var(--space-3);
  }

  .totals {
    column-gap: var(--space-8);
    padding: var(--space-2) var(--space-4);
    border-bottom: 1px solid var(--line);
    font-size: var(--text-sm);
  }

  .progress {
    flex: 1 1 10rem;
  }

  .bar {
    display: flex;
    flex: 1;
    height: var(--space-2);
    overflow: hidden;
    border-radius: var(--radius-full);
    background: var(--track);
  }

  .bar span:not(.not-run) {
    background: var(--tone-fill);
  }

  .waiting {
    opacity: 0.15;
  }
</style>
