<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import CheckupBanner from '../assistant/CheckupBanner.svelte';
  import { transport } from '../bridge';
  import type { DeskView, Session } from '../bridge/protocol';
  import OverdueBanners from '../chasing/OverdueBanners.svelte';
  import DeferredDialog from '../deferred/DeferredDialog.svelte';
  import DispatchScreen from '../dispatch/DispatchScreen.svelte';
  import { DropTargets } from '../dispatch/drop-targets.svelte';
  import EmergenciesScreen from '../emergencies/EmergenciesScreen.svelte';
  import Strip from '../emergencies/Strip.svelte';
  import FaultBanner from '../lab/faults/FaultBanner.svelte';
  import OffNetworkBand from '../off-network/OffNetworkBand.svelte';
  import OffNetworkDialog from '../off-network/OffNetworkDialog.svelte';
  import ReleaseBanners from '../release/ReleaseBanners.svelte';
  import ReleaseDialog from '../release/ReleaseDialog.svelte';
  import LogOffDialog from '../settings/LogOffDialog.svelte';
  import { Desk, setDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import { session } from '../state/session.svelte';
  import { setSource } from '../state/source';
  import { units } from '../state/units.svelte';
  import { t } from '../words/catalogue.svelte';
  import AlertsOnlyBand from './AlertsOnlyBand.svelte';
  import Announcer from './Announcer.svelte';
  import Header from './Header.svelte';
  import JumpDialog from './JumpDialog.svelte';
  import Later from './Later.svelte';
  import LinkBanner from './LinkBanner.svelte';
  import Notices from './Notices.svelte';
  import ShortcutDialog from './ShortcutDialog.svelte';
  import { runShortcut } from './shortcuts';

  let { current, view }: { current: Session; view: DeskView } = $props();

  const desk = new Desk(
    () => view,
    () => current.settings,
  );
  const { navigation } = desk;
  // Joining a network opens its desk half way through the checkup.
  if (untrack(() => current.checkup)) navigation.screen = 'assistant';
  // Such a desk has no groups until the network's documents arrive.
  $effect.pre(() => {
    navigation.party ??= desk.directory.parties[0] ?? null;
  });
  setDesk(desk);
  setSource({
    scope: 'desk',
    desk,
    get directory() {
      return desk.directory;
    },
  });
  emergencies.follow();
  units.follow();

  // Watched on every screen, or a browser would leave the console to show a stray file.
  const drops = new DropTargets(desk);
  onMount(() => transport.watchDrops(drops));

  const offNetwork = $derived(desk.offNetwork);
  $effect.pre(() => {
    void offNetwork;
    untrack(() => desk.drafts.locateFilesAgain((party) => desk.limits(party).file_size));
  });

  let stripHeight = $state(0);
  let bannersHeight = $state(0);

  const assisting = $derived(navigation.screen === 'assistant');
  /** The problems that the link's banner, a band or the assistant's steps already give. */
  const told = $derived([
    view.link.reason,
    session.alertsOnly,
    ...((assisting ? current.checkup?.steps : null) ?? []).map(({ problem }) => problem),
  ]);
  const notices = $derived(
    current.notices.filter(({ code }) => !told.some((problem) => problem?.code === code)),
  );
  // The link's banner goes when the cause is mended, whereas an error stays until it is dismissed.
  $effect.pre(() => {
    if (session.error && session.error.code === view.link.reason?.code) session.error = null;
    if (session.explains(session.error)) session.error = null;
  });

  const closeDialog = () => (navigation.dialog = null);
</script>

<svelte:window
  onkeydown={(event) => runShortcut(event, desk)}
  onblur={() => desk.drafts.saveAll()}
/>

<div class="workspace" style:--strip-height="{stripHeight + bannersHeight}px">
  <Header />
  <Strip bind:height={stripHeight} />
  <ReleaseBanners bind:height={bannersHeight} />
  <section aria-label={t('common-notices')}>
    {#if desk.offNetwork}<OffNetworkBand />{/if}
    {#if session.alertsOnly}<AlertsOnlyBand notice={session.alertsOnly} />{/if}
    <LinkBanner />
    <OverdueBanners />
    <FaultBanner />
    {#if current.checkup && !assisting}<CheckupBanner checkup={current.checkup} />{/if}
    <Notices
      {notices}
      onsignin={assisting || desk.offNetwork ? undefined : () => desk.check('sign-in')}
    />
    <Announcer />
  </section>
  <main>
    {#if navigation.screen === 'dispatch'}
      <DispatchScreen dropKey={drops.hovered} />
    {:else if navigation.screen === 'emergencies'}
      <EmergenciesScreen />
    {:else}
      <Later
        >{#snippet children(later)}
          {#if navigation.screen === 'history'}
            <later.HistoryScreen inquiry={desk.inquiry} {desk} />
          {:else if navigation.screen === 'trace'}
            <later.TraceScreen tracing={desk.tracing} onsuite={() => navigation.showLab('suite')} />
          {:else if navigation.screen === 'lab'}
            <later.LabScreen />
          {:else if navigation.screen === 'assistant'}
            <later.AssistantScreen {current} />
          {:else}
            <later.SettingsScreen {current} />
          {/if}
        {/snippet}</Later
      >
    {/if}
  </main>

  {#if navigation.dialog === 'jump'}
    <JumpDialog onclose={closeDialog} />
  {:else if navigation.dialog === 'shortcuts'}
    <ShortcutDialog onclose={closeDialog} />
  {:else if navigation.dialog === 'deferred'}
    <DeferredDialog onclose={closeDialog} />
  {:else if navigation.dialog === 'log-off'}
    <LogOffDialog onclose={closeDialog} />
  {:else if navigation.dialog === 'off-network'}
    <OffNetworkDialog onclose={closeDialog} />
  {:else if navigation.dialog}
    <ReleaseDialog item={navigation.dialog.release} onclose={closeDialog} />
  {/if}
</div>

<style>
  .workspace {
    display: grid;
    grid-template: auto auto auto auto minmax(0, 1fr) / minmax(0, 1fr);
    min-width: 52rem;
    height: 100%;
    min-height: 30rem;
  }

  main {
    display: flex;
    background: var(--surface);
  }
</style>
