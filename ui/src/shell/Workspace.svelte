<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import CheckupNotice from '../features/assistant/CheckupNotice.svelte';
  import { transport } from '../bridge';
  import type { DeskView, Session } from '../bridge/protocol';
  import OverdueNotices from '../features/chasing/OverdueNotices.svelte';
  import DispatchScreen from '../screens/dispatch/DispatchScreen.svelte';
  import { DropTargets } from '../screens/dispatch/drop-targets.svelte';
  import { followPlayedIncident } from '../screens/dispatch/incidents/follow-played.svelte';
  import EmergenciesScreen from '../screens/emergencies/EmergenciesScreen.svelte';
  import FaultNotice from '../screens/lab/faults/FaultNotice.svelte';
  import { takeHandovers } from '../screens/second-window/handover';
  import { acrossReload } from '../state/across-reload';
  import { assistant } from '../state/assistant.svelte';
  import { Desk, provideDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import { session } from '../state/session.svelte';
  import Announcer from './Announcer.svelte';
  import Frame from './Frame.svelte';
  import Header from './Header.svelte';
  import Later from './Later.svelte';
  import { runShortcut } from './shortcuts';

  let { current, view }: { current: Session; view: DeskView } = $props();

  const desk = new Desk(
    () => view,
    () => current.settings,
  );
  const { navigation } = desk;
  // Joining a network opens its desk half way through the checkup.
  if (untrack(() => current.checkup)) navigation.screen = 'assistant';
  const left = acrossReload('place', () => ({ place: navigation.place, scope: navigation.scope }));
  Object.assign(navigation, left);
  desk.drafts.restore();
  followPlayedIncident(desk);
  // Such a desk has no groups until the network's documents arrive.
  $effect.pre(() => {
    navigation.place ??= desk.directory.parties[0] ?? null;
  });
  provideDesk(desk);
  onMount(() => takeHandovers(desk));

  $effect(() => {
    void emergencies.calls;
    untrack(() => assistant.stopForCall()).catch(session.showFailure);
  });

  // Watched on every screen, or a browser would leave the console to show a stray file.
  const drops = new DropTargets(desk);
  onMount(() => transport.watchDrops(drops));

  const assisting = $derived(navigation.screen === 'assistant');
  /** The problems that the link's banner or the assistant's steps already give. */
  const told = $derived([
    view.link.reason,
    ...((assisting ? current.checkup?.steps : null) ?? []).map(({ problem }) => problem),
  ]);
  const untold = $derived(
    current.notices.filter(({ code }) => !told.some((problem) => problem?.code === code)),
  );
</script>

<svelte:window
  onkeydown={(event) => runShortcut(event, desk)}
  onblur={() => desk.drafts.saveAll()}
/>

<Frame
  problems={untold}
  onsignin={assisting || desk.offNetwork ? undefined : () => desk.check('sign-in')}
>
  {#snippet header()}<Header /><Announcer />{/snippet}
  {#snippet notices()}
    <OverdueNotices />
    <FaultNotice />
    {#if current.checkup && !assisting}<CheckupNotice checkup={current.checkup} />{/if}
  {/snippet}
  {#if navigation.screen === 'dispatch'}
    <DispatchScreen dropKey={drops.hovered} />
  {:else if navigation.screen === 'emergencies'}
    <EmergenciesScreen />
  {:else}
    <Later
      >{#snippet children(later)}
        {#if navigation.screen === 'units'}
          <later.UnitsScreen />
        {:else if navigation.screen === 'history'}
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
</Frame>
