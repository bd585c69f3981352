<script lang="ts">
  import { Errand } from '../errands/errand.svelte';
  import Outcome from '../errands/Outcome.svelte';
  import type { Desk } from '../state/desk.svelte';
  import type { Inquiry } from '../state/inquiry.svelte';
  import { setSource } from '../state/source';
  import EpisodesView from './episodes/EpisodesView.svelte';
  import { HistorySource } from './history-source.svelte';
  import HistoryBar from './HistoryBar.svelte';
  import ItemsView from './items/ItemsView.svelte';
  import OverviewView from './overview/OverviewView.svelte';
  import UnitsView from './units/UnitsView.svelte';

  /** `desk` is null in a supervisor's read-only view. */
  let { inquiry, desk }: { inquiry: Inquiry; desk: Desk | null } = $props();

  const errand = new Errand();
  setSource(
    new HistorySource(
      () => inquiry.scope,
      () => desk,
    ),
  );
</script>

<div class="history">
  <HistoryBar {inquiry} {errand} />
  <Outcome {errand} />
  <div class="view">
    <!-- An item's key means nothing in another scope. -->
    {#key `${inquiry.scope} ${inquiry.view}`}
      {#if inquiry.listsItems}
        <ItemsView {inquiry} />
      {:else if inquiry.view === 'units'}
        <UnitsView {inquiry} />
      {:else if inquiry.view === 'overview'}
        <OverviewView {inquiry} />
      {:else}
        <EpisodesView {inquiry} />
      {/if}
    {/key}
  </div>
</div>

<style>
  .history {
    --details-width: clamp(24rem, 47vw, 56rem);
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }

  .view {
    display: flex;
    flex: 1;
    min-height: 0;
  }
</style>
