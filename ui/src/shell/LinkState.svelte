<!-- @component What the desk is connected to, and how well. -->
<script lang="ts">
  import FlaskConical from '@lucide/svelte/icons/flask-conical';
  import RadioTower from '@lucide/svelte/icons/radio-tower';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import SatelliteDish from '@lucide/svelte/icons/satellite-dish';
  import Unplug from '@lucide/svelte/icons/unplug';
  import type { LinkState } from '../bridge/protocol';
  import Tag from '../controls/Tag.svelte';
  import { offNetworkLook } from '../format/off-network';
  import type { Look } from '../format/status';
  import { getDesk } from '../state/desk.svelte';
  import { session } from '../state/session.svelte';
  import { t } from '../words/catalogue.svelte';

  const looks: Record<LinkState, Look> = $derived({
    up: { word: t('shell-connected'), icon: RadioTower, tone: 'good' },
    connecting: { word: t('shell-connecting'), icon: RefreshCw, tone: 'neutral' },
    down: { word: t('common-not-connected'), icon: Unplug, tone: 'warn' },
  });

  const offNetworkLooks: Record<LinkState, Look> = $derived({
    up: offNetworkLook(),
    connecting: offNetworkLook(),
    down: { word: t('shell-off-network'), icon: Unplug, tone: 'warn' },
  });
  const hearsBroadcast = $derived(t('shell-this-desk-hears-network-broadcast'));

  const desk = getDesk();
  const { word, icon, tone } = $derived(
    session.outage ? looks.down : (desk.offNetwork ? offNetworkLooks : looks)[desk.view.link.state],
  );
</script>

{#if desk.view.simulation}
  <Tag tone="active" icon={FlaskConical} title={t('shell-this-network-is-lab')}
    >{t('common-simulation')}</Tag
  >
{/if}
<div class="no-amber" role="status" aria-label={t('shell-link')}>
  <Tag {tone} {icon}>{word}</Tag>
</div>
{#if desk.live && desk.view.hears_broadcast}
  <span role="img" aria-label={hearsBroadcast} title={hearsBroadcast}><SatelliteDish /></span>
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
