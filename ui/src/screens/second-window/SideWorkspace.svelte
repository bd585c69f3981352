<script lang="ts">
  import { untrack } from 'svelte';
  import type { DeskView, Session } from '../../bridge/protocol';
  import type { Side } from '../../bridge/transport';
  import EmergenciesScreen from '../emergencies/EmergenciesScreen.svelte';
  import Frame from '../../shell/Frame.svelte';
  import Later from '../../shell/Later.svelte';
  import { runShortcut, type Shortcut } from '../../shell/shortcuts';
  import { provideDesk } from '../../state/desk.svelte';
  import { isHindrance } from '../../state/notices.svelte';
  import { handOver } from './handover';
  import { SideDesk } from './side-desk';
  import SideHeader from './SideHeader.svelte';

  let { current, view, side }: { current: Session; view: DeskView; side: Side } = $props();

  const desk = new SideDesk(
    () => view,
    () => current.settings,
    untrack(() => side),
  );
  provideDesk(desk);

  /** The other notices are left to the main window, where they can be mended. */
  const hindrances = $derived(current.notices.filter(isHindrance));

  function run({ key, screen, run }: Shortcut) {
    if (screen === desk.navigation.screen || screen === 'any') run(desk);
    else handOver({ to: 'run-shortcut', key });
  }
</script>

<svelte:window onkeydown={(event) => runShortcut(event, desk, run)} />

<Frame problems={hindrances}>
  {#snippet header()}<SideHeader />{/snippet}
  {#if side === 'map'}
    <EmergenciesScreen />
  {:else}
    <Later
      >{#snippet children({ HistoryScreen })}<HistoryScreen
          inquiry={desk.inquiry}
          {desk}
        />{/snippet}</Later
    >
  {/if}
</Frame>
