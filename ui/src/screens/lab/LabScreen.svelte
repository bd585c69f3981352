<script lang="ts">
  import KeyRound from '@lucide/svelte/icons/key-round';
  import ListChecks from '@lucide/svelte/icons/list-checks';
  import SatelliteDish from '@lucide/svelte/icons/satellite-dish';
  import UsersIcon from '@lucide/svelte/icons/users';
  import Zap from '@lucide/svelte/icons/zap';
  import PanelHeader from '../../controls/PanelHeader.svelte';
  import Tabs from '../../controls/Tabs.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import BroadcastView from './broadcast/BroadcastView.svelte';
  import FaultsView from './faults/FaultsView.svelte';
  import KeysView from './keys/KeysView.svelte';
  import SuiteView from './suite/SuiteView.svelte';
  import UnitsView from './UnitsView.svelte';

  const views = $derived([
    { view: 'units', name: t('common-units'), icon: UsersIcon } as const,
    { view: 'broadcast', name: t('common-broadcast'), icon: SatelliteDish } as const,
    { view: 'keys', name: t('protection-keys'), icon: KeyRound } as const,
    { view: 'faults', name: t('lab-faults'), icon: Zap } as const,
    { view: 'suite', name: t('lab-suite'), icon: ListChecks } as const,
  ]);

  const desk = getDesk();
  const { navigation } = desk;
  const current = $derived(desk.view.steerable ? navigation.labView : 'suite');
</script>

<div class="lab flex-column fill">
  <PanelHeader>
    <h1 class="visually-hidden">{t('common-lab')}</h1>
    <Tabs
      label={t('lab-views-of-lab')}
      views={views.filter(({ view }) => desk.view.steerable || view === 'suite')}
      {current}
      onpick={(view) => navigation.showLab(view)}
    />
  </PanelHeader>
  <div class="view fill">
    {#if current === 'units'}
      <UnitsView />
    {:else if current === 'broadcast'}
      <BroadcastView />
    {:else if current === 'keys'}
      <KeysView />
    {:else if current === 'faults'}
      <FaultsView />
    {:else}
      <SuiteView />
    {/if}
  </div>
</div>

<style>
  .lab {
    --bar-height: var(--row-height);
  }

  .view {
    --bar-height: 3rem;
    --page-width: 56rem;
    display: flex;
  }
</style>
