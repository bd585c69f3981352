<!-- @component Listed while the lab has a fault on, so that none is forgotten. -->
<script lang="ts">
  import Zap from '@lucide/svelte/icons/zap';
  import Button from '../../../controls/Button.svelte';
  import { keepingPlace } from '../../../controls/keep-place';
  import Notice from '../../../shell/Notice.svelte';
  import { Action } from '../../../state/queries/action.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { FAULT_POLL_MS } from '../../../state/testing/faults';
  import { repeat } from '../../../state/queries/repeat';
  import { t } from '../../../words/catalogue.svelte';
  import { describeProblem } from '../../../words/problems';
  import { nameOf } from './kinds';

  const desk = getDesk();
  const { faults, navigation } = desk;
  const clearing = new Action();

  const standing = $derived(faults.value ?? []);
  const names = $derived([...new Set(standing.map(nameOf))].join(', '));
  const isWatched = $derived(standing.length > 0 || navigation.screen === 'lab');

  $effect(() => {
    if (isWatched) return repeat(faults.refresh, FAULT_POLL_MS);
  });
</script>

{#if standing.length > 0}
  <Notice
    icon={Zap}
    showLabel={t('faults-show-faults')}
    onshow={() => navigation.showLab('faults')}
  >
    <strong>{t('faults-count-faults-are-on-in-lab', { count: standing.length })}</strong>
    {names}. {describeProblem(clearing.problem)}
    {#snippet action()}
      <Button
        small
        onclick={keepingPlace(() => clearing.run(() => faults.order({ order: 'clear' })))}
        >{t('faults-switch-all-off')}</Button
      >
    {/snippet}
  </Notice>
{/if}
