<script lang="ts">
  import SatelliteDish from '@lucide/svelte/icons/satellite-dish';
  import EmptyState from '../../controls/EmptyState.svelte';
  import Loading from '../../controls/Loading.svelte';
  import PanelHeader from '../../controls/PanelHeader.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Air } from './air.svelte';
  import BearerCard from './BearerCard.svelte';
  import BroadcastTerms from './BroadcastTerms.svelte';
  import Savings from './Savings.svelte';

  const air = new Air();
</script>

{#if !air.state}
  <Loading what="the bearers" problem={air.problem} onretry={air.refresh} />
{:else if air.state.bearers.length === 0}
  <EmptyState
    icon={SatelliteDish}
    title="This lab has no bearers"
    text="Give its network file a [[broadcast.area]] for each."
  />
{:else}
  <div class="bearers">
    <PanelHeader>
      <h2>Bearers</h2>
      <span class="caption truncate">UDP multicast stands in for the radio bearer.</span>
    </PanelHeader>
    <div class="scroller">
      <div class="page">
        <Warning message={air.problem && `This may be old. ${air.problem.message}`} />
        {#each air.state.bearers as bearer (bearer.area)}
          <BearerCard
            {bearer}
            onchange={(change) => air.order({ order: 'bearer', change, area: bearer.area })}
          />
        {/each}
      </div>
    </div>
  </div>

  <section aria-label="Broadcast">
    <PanelHeader><h2>Broadcast</h2></PanelHeader>
    <div class="terms">
      <BroadcastTerms broadcast={air.state} onorder={(order) => air.order(order)} />
      <Savings broadcast={air.state} />
    </div>
  </section>
{/if}

<style>
  .bearers,
  section {
    display: flex;
    flex-direction: column;
  }

  .bearers {
    flex: 1;
    min-width: 0;
  }

  .scroller {
    flex: 1;
    overflow: auto;
    background: var(--canvas);
  }

  .page {
    display: grid;
    gap: var(--space-4);
    max-width: 56rem;
    margin: auto;
    padding: var(--space-4) var(--space-6);
  }

  section {
    flex: none;
    width: var(--details-width);
    border-left: 1px solid var(--line);
    background: var(--panel);
  }

  .terms {
    overflow: auto;
  }
</style>
