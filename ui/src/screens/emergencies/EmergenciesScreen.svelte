<script lang="ts">
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import Unplug from '@lucide/svelte/icons/unplug';
  import type { AlarmId } from '../../bridge/protocol';
  import { claimFocus } from '../../controls/claim-focus';
  import EmptyState from '../../controls/EmptyState.svelte';
  import Loading from '../../controls/Loading.svelte';
  import PanelHeader from '../../controls/PanelHeader.svelte';
  import RowList from '../../controls/RowList.svelte';
  import { offNetworkLook } from '../../format/off-network';
  import LiveMap from '../map/LiveMap.svelte';
  import OpenWindow from '../second-window/OpenWindow.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { t } from '../../words/catalogue.svelte';
  import AlarmCard from './AlarmCard.svelte';
  import CancelDialog from './CancelDialog.svelte';
  import CloseDialog from './CloseDialog.svelte';
  import LogPanel from './LogPanel.svelte';

  const desk = getDesk();
  const { navigation } = desk;
  let cancelling = $state<AlarmId | null>(null);
  let closing = $state<AlarmId | null>(null);

  const alarms = $derived(emergencies.alarms);
  const toCancel = $derived(emergencies.find(cancelling));
  const toClose = $derived(emergencies.find(closing));

  /** Whether the keyboard was last among the alarms, where the one that it is on may be closed. */
  let hasKeyboard = false;
  let panel: HTMLElement;
  $effect(() => {
    void alarms.length;
    if (hasKeyboard) claimFocus(panel.querySelector('[role=grid]') ?? panel);
  });
</script>

<svelte:document onfocusin={() => (hasKeyboard = panel.contains(document.activeElement))} />

<div class="alarms flex-column focus-anchor" tabindex="-1" bind:this={panel}>
  <PanelHeader>
    <h1 class="panel-title">{t('common-emergencies')}</h1>
    {#if alarms.length > 0}<span class="caption"
        >{t('emergencies-count-open', { count: alarms.length })}</span
      >{/if}
    <span class="end"><OpenWindow shows="map" /></span>
  </PanelHeader>
  {#if !emergencies.loaded}
    <Loading what="alarms" problem={emergencies.problem} onretry={emergencies.refresh} />
  {:else if alarms.length > 0}
    <RowList
      label={t('emergencies-open-alarms')}
      rows={alarms}
      keyOf={(alarm) => alarm.id}
      selected={navigation.alarm}
      onselect={(alarm) => (navigation.alarm = alarm.id)}
    >
      {#snippet children(alarm)}
        <AlarmCard
          {alarm}
          oncancel={() => (cancelling = alarm.id)}
          onclose={() => (closing = alarm.id)}
        />
      {/snippet}
    </RowList>
  {:else if desk.live}
    <EmptyState
      icon={ShieldCheck}
      tone="good"
      title={t('emergencies-no-open-alarms')}
      text={t('emergencies-alert-shows-at-top')}
    />
  {:else if desk.linked}
    {@const { icon, tone } = offNetworkLook()}
    <EmptyState
      {icon}
      {tone}
      title={t('emergencies-no-open-alarms')}
      text={t('emergencies-off-network')}
    />
  {:else}
    <EmptyState
      icon={Unplug}
      tone="warn"
      title={t('emergencies-alerts-cannot-reach-this-desk')}
      text={t('emergencies-none-was-open-when-link')}
    />
  {/if}
</div>
<div class="scene fill">
  <LiveMap aroundAlarms alarm={navigation.alarm} onalarm={(id) => (navigation.alarm = id)} />
  <LogPanel />
</div>

{#if toCancel}
  <CancelDialog alarm={toCancel} onclose={() => (cancelling = null)} />
{:else if toClose}
  <CloseDialog alarm={toClose} onclose={() => (closing = null)} />
{/if}

<style>
  .alarms {
    flex: none;
    width: clamp(25rem, 33vw, 30rem);
    border-right: 1px solid var(--line);
    background: var(--panel);
  }

  .end {
    display: flex;
    margin-left: auto;
  }

  .scene {
    display: grid;
    grid-template: minmax(0, 3fr) minmax(0, 2fr) / minmax(0, 1fr);
  }
</style>
