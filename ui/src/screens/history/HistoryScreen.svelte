<script lang="ts">
  import { tick } from 'svelte';
  import { Job } from '../../features/jobs/job.svelte';
  import Outcome from '../../features/jobs/Outcome.svelte';
  import type { Desk } from '../../state/desk.svelte';
  import type { Inquiry } from '../../state/queries/inquiry.svelte';
  import { setSource } from '../../state/queries/source';
  import ComplianceView from './compliance/ComplianceView.svelte';
  import EpisodesView from './episodes/EpisodesView.svelte';
  import { HistorySource } from './history-source.svelte';
  import HistoryBar from './HistoryBar.svelte';
  import InquiryView from './inquiry/InquiryView.svelte';
  import ItemsView from './items/ItemsView.svelte';
  import OverviewView from './overview/OverviewView.svelte';
  import UnitsView from './units/UnitsView.svelte';

  /** `desk` is null in a supervisor's read-only view. */
  let { inquiry, desk }: { inquiry: Inquiry; desk: Desk | null } = $props();

  const job = new Job();
  setSource(
    new HistorySource(
      () => inquiry,
      () => desk,
    ),
  );

  let pane: HTMLElement | undefined;
  // A button that leads to another view or subject goes, and would take the keyboard's place with it.
  $effect(() => {
    void [inquiry.view, inquiry.subject];
    return () => void tick().then(() => document.activeElement === document.body && pane?.focus());
  });
</script>

<div class="history">
  <HistoryBar {inquiry} {job} />
  <Outcome {job} />
  <div class="view focus-anchor" tabindex="-1" bind:this={pane}>
    <!-- An item's key means nothing in another scope. -->
    {#key `${inquiry.scope} ${inquiry.view}`}
      {#if inquiry.listsItems}
        <ItemsView {inquiry} />
      {:else if inquiry.view === 'units'}
        <UnitsView {inquiry} />
      {:else if inquiry.view === 'inquiry'}
        <InquiryView {inquiry} />
      {:else if inquiry.view === 'compliance'}
        <ComplianceView {inquiry} />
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
