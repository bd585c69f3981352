<!-- @component What every window of an open desk has around its screen: all that warns, and the dialogs. -->
<script lang="ts">
  import { onDestroy, type Snippet } from 'svelte';
  import { claimFocus } from '../controls/claim-focus';
  import DeferredDialog from '../features/deferred/DeferredDialog.svelte';
  import LeavingDialog from '../screens/emergencies/LeavingDialog.svelte';
  import Strip from '../screens/emergencies/Strip.svelte';
  import OffNetworkBand from '../features/off-network/OffNetworkBand.svelte';
  import OffNetworkDialog from '../features/off-network/OffNetworkDialog.svelte';
  import ReleaseBanners from '../features/release/ReleaseBanners.svelte';
  import ReleaseDialog from '../features/release/ReleaseDialog.svelte';
  import LogOffDialog from '../screens/settings/LogOffDialog.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { leaving } from '../state/leaving.svelte';
  import type { Screen } from '../state/navigation.svelte';
  import { session } from '../state/session.svelte';
  import { t } from '../words/catalogue.svelte';
  import AlertsOnlyBand from './AlertsOnlyBand.svelte';
  import JumpDialog from './JumpDialog.svelte';
  import LinkBanner from './LinkBanner.svelte';
  import MutedBanner from './MutedBanner.svelte';
  import ShortcutDialog from './ShortcutDialog.svelte';

  interface Props {
    header: Snippet;
    notices: Snippet;
    children: Snippet;
  }

  let { header, notices, children }: Props = $props();
  const desk = getDesk();
  const { navigation } = desk;

  let stripHeight = $state(0);
  let bannersHeight = $state(0);
  let main: HTMLElement;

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

<div class="frame" style:--strip-height="{stripHeight + bannersHeight}px">
  {@render header()}
  <Strip bind:height={stripHeight} />
  <ReleaseBanners bind:height={bannersHeight} />
  <section class="focus-anchor" aria-label={t('common-notices')} tabindex="-1">
    {#if desk.offNetwork}<OffNetworkBand />{/if}
    {#if session.alertsOnly}<AlertsOnlyBand notice={session.alertsOnly} />{/if}
    <LinkBanner />
    <MutedBanner />
    {@render notices()}
  </section>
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
