<script lang="ts">
  import RadioTower from '@lucide/svelte/icons/radio-tower';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import SatelliteDish from '@lucide/svelte/icons/satellite-dish';
  import Unplug from '@lucide/svelte/icons/unplug';
  import type { LinkState } from '../bridge/protocol';
  import Tag from '../controls/Tag.svelte';
  import { OFF_NETWORK } from '../format/off-network';
  import type { Look } from '../format/status';
  import { getDesk } from '../state/desk.svelte';
  import { session } from '../state/session.svelte';

  const LOOKS: Record<LinkState, Look> = {
    up: { word: 'Connected', icon: RadioTower, tone: 'good' },
    connecting: { word: 'Connecting', icon: RefreshCw, tone: 'neutral' },
    down: { word: 'Not connected', icon: Unplug, tone: 'warn' },
  };

  const OFF_NETWORK_LOOKS: Record<LinkState, Look> = {
    up: OFF_NETWORK,
    connecting: OFF_NETWORK,
    down: { word: 'Off-network, not listening', icon: Unplug, tone: 'warn' },
  };
  const HEARS = 'This desk hears the network’s broadcast';

  const desk = getDesk();
  const { word, icon, tone } = $derived(
    session.outage
      ? LOOKS.down
      : (desk.offNetwork ? OFF_NETWORK_LOOKS : LOOKS)[desk.view.link.state],
  );
</script>

<div role="status" aria-label="Link"><Tag {tone} {icon}>{word}</Tag></div>
{#if desk.live && desk.view.hears_broadcast}
  <span role="img" aria-label={HEARS} title={HEARS}><SatelliteDish /></span>
{/if}

<style>
  div {
    display: flex;
  }

  span {
    --icon-size: 0.875rem;
    display: flex;
    color: var(--ink-muted);
  }
</style>
