<script lang="ts">
  import SatelliteDish from '@lucide/svelte/icons/satellite-dish';
  import EmptyState from '../../../controls/EmptyState.svelte';
  import Loading from '../../../controls/Loading.svelte';
  import PanelHeader from '../../../controls/PanelHeader.svelte';
  import ScrollingPage from '../../../controls/ScrollingPage.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import DetailsPanel from '../../../features/details/DetailsPanel.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { describeProblem } from '../../../words/problems';
  import { Air } from './air';
  import BearerCard from './BearerCard.svelte';
  import BroadcastTerms from './BroadcastTerms.svelte';
  import Savings from './Savings.svelte';

  const air = new Air();
</script>

{#if !air.value}
  <Loading what="bearers" problem={air.problem} onretry={air.refresh} />
{:else if air.value.bearers.length === 0}
  <EmptyState
    icon={SatelliteDish}
    title={t('broadcast-this-lab-has-no-bearers')}
    text={t('broadcast-give-its-network-file-broadcast')}
  />
{:else}
  <div class="flex-column fill">
    <PanelHeader>
      <h2>{t('broadcast-bearers')}</h2>
      <span class="caption truncate">{t('broadcast-udp-multicast-stands')}</span>
    </PanelHeader>
    <ScrollingPage>
      <Warning
        message={air.problem &&
          t('broadcast-this-may-be-old', { problem: describeProblem(air.problem) })}
      />
      {#each air.value.bearers as bearer (bearer.area)}
        <BearerCard
          {bearer}
          onchange={(change) => air.order({ order: 'bearer', change, area: bearer.area })}
        />
      {/each}</ScrollingPage
    >
  </div>

  <DetailsPanel label={t('common-broadcast')}>
    <PanelHeader><h2>{t('common-broadcast')}</h2></PanelHeader>
    <div class="terms">
      <BroadcastTerms broadcast={air.value} onorder={(order) => air.order(order)} />
      <Savings broadcast={air.value} />
    </div>
  </DetailsPanel>
{/if}

<style>
  .terms {
    overflow: auto;
  }
</style>
