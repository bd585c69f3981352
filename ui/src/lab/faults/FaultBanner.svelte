<!-- @component On every screen while the lab has a fault on, so that none is forgotten. -->
<script lang="ts">
  import Zap from '@lucide/svelte/icons/zap';
  import Button from '../../controls/Button.svelte';
  import Banner from '../../shell/Banner.svelte';
  import { Action } from '../../state/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { FAULT_POLL_MS } from '../../state/faults.svelte';
  import { repeat } from '../../state/repeat';
  import { KINDS } from './kinds';

  const desk = getDesk();
  const { faults, navigation } = desk;
  const clearing = new Action();

  const standing = $derived(faults.standing ?? []);
  const names = $derived([...new Set(standing.map(({ fault }) => KINDS[fault].name))].join(', '));
  const isWatched = $derived(standing.length > 0 || navigation.screen === 'lab');

  $effect(() => {
    if (isWatched) return repeat(faults.refresh, FAULT_POLL_MS);
  });
</script>

{#if standing.length > 0}
  <div>
    <Banner icon={Zap}>
      <strong
        >{standing.length === 1 ? 'A fault is' : `${standing.length} faults are`} on in the lab:</strong
      >
      {names}. {clearing.problem?.message}
      {#snippet action()}
        {#if navigation.screen !== 'lab' || navigation.labView !== 'faults'}
          <Button small variant="quiet" onclick={() => navigation.showLab('faults')}
            >Show the faults</Button
          >
        {/if}
        <Button small onclick={() => clearing.run(() => faults.order({ order: 'clear' }))}
          >Switch all off</Button
        >
      {/snippet}
    </Banner>
  </div>
{/if}

<style>
  div {
    --panel: var(--warn-soft);
    --line: var(--warn-line);
  }
</style>
