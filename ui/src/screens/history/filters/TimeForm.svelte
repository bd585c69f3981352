<script lang="ts">
  import { untrack } from 'svelte';
  import { ask } from '../../../bridge';
  import Button from '../../../controls/Button.svelte';
  import Field from '../../../controls/Field.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { dayAfter, today } from '../../../format/day';
  import { Action } from '../../../state/queries/action.svelte';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { describeProblem } from '../../../words/problems';
  import SpanFields from './SpanFields.svelte';

  const presets = $derived([
    { name: t('common-today'), from: 'today', to: 'today' },
    { name: t('history-yesterday'), from: 'yesterday', to: 'yesterday' },
    { name: t('history-7-days'), from: dayAfter(today(), -6), to: '' },
    { name: t('history-30-days'), from: dayAfter(today(), -29), to: '' },
  ]);

  let { inquiry, ondone }: { inquiry: Inquiry; ondone: () => void } = $props();
  const checking = new Action();

  let from = $state(untrack(() => inquiry.criteria.from ?? ''));
  let to = $state(untrack(() => inquiry.criteria.to ?? ''));
  let asOf = $state(untrack(() => inquiry.criteria.as_of ?? ''));

  function apply(typed: { from: string; to: string }) {
    const moment = inquiry.follows('as_of') && { as_of: asOf.trim() || null };
    const span = { from: typed.from.trim() || null, to: typed.to.trim() || null, ...moment };
    return checking.run(async () => {
      // Tried first, so that a refusal shows beside what was typed and the list stays as it is.
      await ask({ command: 'episodes', filter: span, limit: 1, scope: inquiry.scope });
      inquiry.narrow(span);
      ondone();
    });
  }
</script>

<form
  onsubmit={(event) => {
    event.preventDefault();
    void apply({ from, to });
  }}
>
  <div>
    {#each presets as preset (preset.name)}
      <Button small data-first-focus onclick={() => apply(preset)}>{preset.name}</Button>
    {/each}
  </div>
  <SpanFields bind:from bind:to />
  {#if inquiry.follows('as_of')}<Field
      label={t('history-as-of')}
      hint={t('history-as-of-hint')}
      bind:value={asOf}
    />{/if}
  <Warning message={describeProblem(checking.problem)} />
  <div class="end"><Button type="submit" variant="primary">{t('history-apply')}</Button></div>
</form>

<style>
  form {
    --line-control: var(--idle);
    display: grid;
    gap: var(--space-3);
    padding: var(--space-3);
  }

  div {
    display: flex;
    gap: var(--space-1);
  }

  .end {
    justify-content: end;
  }
</style>
