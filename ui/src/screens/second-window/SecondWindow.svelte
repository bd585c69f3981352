<!-- @component One screen for another monitor, which follows whichever desk the main window has open. -->
<script lang="ts">
  import Unplug from '@lucide/svelte/icons/unplug';
  import { onMount } from 'svelte';
  import { transport } from '../../bridge';
  import type { Session } from '../../bridge/protocol';
  import type { Side } from '../../bridge/transport';
  import Button from '../../controls/Button.svelte';
  import EmptyState from '../../controls/EmptyState.svelte';
  import Hindrances from '../../shell/Hindrances.svelte';
  import Notices from '../../shell/Notices.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { showMainWindow } from './handover';
  import SideWorkspace from './SideWorkspace.svelte';

  let { current, side }: { current: Session; side: Side } = $props();

  const screen = $derived(side === 'map' ? t('common-emergencies') : t('common-history'));

  // A browser would otherwise leave the console to show a stray file.
  const ignore = () => undefined;
  onMount(() => transport.watchDrops({ over: ignore, leave: ignore, drop: ignore }));
</script>

<svelte:head><title>{t('shell-window-title', { screen })}</title></svelte:head>

{#if current.desk}
  {#key session.deskKey}<SideWorkspace {current} view={current.desk} {side} />{/key}
{:else}
  <main class="flex-column">
    <h1 class="visually-hidden">{screen}</h1>
    <Hindrances problems={[]} unfolded />
    <Notices problems={[]} />
    <EmptyState
      icon={Unplug}
      tone="warn"
      title={t('shell-no-desk-is-open')}
      text={t('shell-sign-in-from-main-window')}
    >
      <Button onclick={showMainWindow}>{t('shell-show-main-window')}</Button>
    </EmptyState>
  </main>
{/if}

<style>
  main {
    height: 100%;
  }
</style>
