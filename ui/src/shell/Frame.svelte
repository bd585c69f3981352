<!-- @component What every window of an open desk has around its screen: all that warns, and the dialogs. -->
<script lang="ts">
  import { onDestroy, type Snippet } from 'svelte';
  import { transport } from '../bridge';
  import { localProblem } from '../bridge/problem';
  import type { Problem } from '../bridge/protocol';
  import { claimFocus } from '../controls/claim-focus';
  import DeferredDialog from '../features/deferred/DeferredDialog.svelte';
  import HeldNotice from '../features/items/HeldNotice.svelte';
  import ForwardDialog from '../features/passing-on/ForwardDialog.svelte';
  import ReplaceDialog from '../features/passing-on/ReplaceDialog.svelte';
  import DraftAudienceDialog from '../screens/dispatch/composer/DraftAudienceDialog.svelte';
  import NewIncident from '../screens/dispatch/incidents/NewIncident.svelte';
  import LeavingDialog from '../screens/emergencies/LeavingDialog.svelte';
  import MissingBanner from '../screens/emergencies/MissingBanner.svelte';
  import Strip from '../screens/emergencies/Strip.svelte';
  import OffNetworkBand from '../features/off-network/OffNetworkBand.svelte';
  import OffNetworkDialog from '../features/off-network/OffNetworkDialog.svelte';
  import ReleaseNotice from '../features/release/ReleaseNotice.svelte';
  import ReleaseDialog from '../features/release/ReleaseDialog.svelte';
  import LogOffDialog from '../screens/settings/LogOffDialog.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { emergencies } from '../state/emergencies.svelte';
  import { leaving } from '../state/leaving.svelte';
  import type { Screen } from '../state/navigation.svelte';
  import { session } from '../state/session.svelte';
  import { t } from '../words/catalogue.svelte';
  import Hindrances from './Hindrances.svelte';
  import JumpDialog from './JumpDialog.svelte';
  import LinkBanner from './LinkBanner.svelte';
  import Notices from './Notices.svelte';
  import ShortcutDialog from './ShortcutDialog.svelte';

  interface Props {
    header: Snippet;
    problems: Problem[];
    onsignin?: () => Promise<void>;
    /** Further entries for the list. */
    notices?: Snippet;
    children: Snippet;
  }

  let { header, problems, onsignin, notices, children }: Props = $props();
  const desk = getDesk();
  const { navigation } = desk;

  let stripHeight = $state(0);
  let main: HTMLElement;

  const { state: link, reason } = $derived(desk.view.link);
  // An attempt to reconnect keeps the reason, and so the banner. The first connection has none.
  const lost = $derived(!session.outage && (link === 'down' || (link === 'connecting' && reason)));
  const banners = $derived([
    ...(lost ? [LinkBanner] : []),
    ...(desk.offNetwork ? [OffNetworkBand] : []),
    ...(emergencies.problem && !session.outage ? [MissingBanner] : []),
  ]);
  const muted = $derived(
    transport.isMuted?.() ? [localProblem('muted', t('shell-browser-keeps-alarms-silent'))] : [],
  );

  // The link's banner goes when the cause is mended, whereas an error stays until it is dismissed.
  $effect.pre(() => {
    if (session.error && session.error.code === desk.view.link.reason?.code) session.error = null;
    if (session.explains(session.error)) session.error = null;
  });

  // A screen that goes takes the focus with it. The assistant puts it somewhere by itself.
  let shown: Screen | undefined;
  $effect(() => {
    const { screen } = navigation;
    if (shown && screen !== 'assistant') focusScreen();
    shown = screen;
  });

  function focusScreen() {
    const start = main.querySelector<HTMLElement>('[role=grid]') ?? main.querySelector('h1');
    if (!start) return;
    if (!start.hasAttribute('tabindex')) start.tabIndex = -1;
    claimFocus(start);
  }

  const closeDialog = () => (navigation.dialog = null);
  const stay = () => leaving.answer?.(false);
  onDestroy(stay);
</script>

<div class="frame" style:--strip-height="{stripHeight}px">
  {@render header()}
  <Strip bind:height={stripHeight} />
  <Hindrances {banners} problems={[...muted, ...problems]} />
  <Notices {problems} {onsignin}>
    <div role="group" aria-label={t('release-transmissions-being-ended')}>
      {#each desk.releases.news as item (item.key)}<ReleaseNotice {item} />{/each}
    </div>
    <HeldNotice />
    {@render notices?.()}
  </Notices>
  <main bind:this={main}>{@render children()}</main>

  {#if leaving.answer}
    <LeavingDialog
      title={t('settings-close-this-desk')}
      verb={t('settings-close-it-and-connect')}
      onconfirm={() => leaving.answer?.(true)}
      onclose={stay}
    >
      <p>{t('settings-connecting-closes-this-desk')}</p>
    </LeavingDialog>
  {:else if navigation.dialog === 'jump'}
    <JumpDialog onclose={closeDialog} />
  {:else if navigation.dialog === 'shortcuts'}
    <ShortcutDialog onclose={closeDialog} />
  {:else if navigation.dialog === 'deferred'}
    <DeferredDialog onclose={closeDialog} />
  {:else if navigation.dialog === 'log-off'}
    <LogOffDialog onclose={closeDialog} />
  {:else if navigation.dialog === 'off-network'}
    <OffNetworkDialog onclose={closeDialog} />
  {:else if navigation.dialog === 'audience'}
    <DraftAudienceDialog onclose={closeDialog} />
  {:else if navigation.dialog && 'forward' in navigation.dialog}
    <ForwardDialog item={navigation.dialog.forward} onclose={closeDialog} />
  {:else if navigation.dialog && 'replace' in navigation.dialog}
    <ReplaceDialog
      item={navigation.dialog.replace}
      file={navigation.dialog.file}
      onclose={closeDialog}
    />
  {:else if navigation.dialog && 'incidentFrom' in navigation.dialog}
    <NewIncident alarm={navigation.dialog.incidentFrom} onclose={closeDialog} />
  {:else if navigation.dialog}
    <ReleaseDialog item={navigation.dialog.release} onclose={closeDialog} />
  {/if}
</div>

<style>
  .frame {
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
