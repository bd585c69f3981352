<script lang="ts">
  import SatelliteDish from '@lucide/svelte/icons/satellite-dish';
  import EmptyState from '../../controls/EmptyState.svelte';
  import Loading from '../../controls/Loading.svelte';
  import PanelHeader from '../../controls/PanelHeader.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import ScrollingPage from '../ScrollingPage.svelte';
  import { Air } from './air.svelte';
  import BearerCard from './BearerCard.svelte';
  import BroadcastTerms from './BroadcastTerms.svelte';
  import Savings from './Savings.svelte';

  const air = new Air();
</script>

{#if !air.state}
  <Loading what="bearers" problem={air.problem} onretry={air.refresh} />
{:else if air.state.bearers.length === 0}
  <EmptyState
    icon={SatelliteDish}
    title={t('broadcast-this-lab-has-no-bearers')}
    text={t('broadcast-give-its-network-file-broadcast')}
  />
{:else}
  <div class="bearers">
    <PanelHeader>
      <h2>{t('broadcast-bearers')}</h2>
      <span class="caption truncate">{t('broadcast-udp-multicast-stands')}</span>
    </PanelHeader>
    <ScrollingPage>
      <Warning
        message={air.problem &&
          t('broadcast-this-may-be-old', { problem: describeProblem(air.problem) })}
      />
      {#each air.state.bearers as bearer (bearer.area)}
        <BearerCard
          {bearer}
          onchange={(change) => air.order({ order: 'bearer', change, area: bearer.area })}
        />
      {/each}</ScrollingPage
    >
  </div>

  <section aria-label={t('common-broadcast')}>
    <PanelHeader><h2>{t('common-broadcast')}</h2></PanelHeader>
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
