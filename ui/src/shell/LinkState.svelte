<script lang="ts">
  import RadioTower from '@lucide/svelte/icons/radio-tower';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import Unplug from '@lucide/svelte/icons/unplug';
  import type { LinkState } from '../bridge/protocol';
  import Tag from '../controls/Tag.svelte';
  import type { Look } from '../format/status';
  import { getDesk } from '../state/desk.svelte';
  import { session } from '../state/session.svelte';

  const LOOKS: Record<LinkState, Look> = {
    up: { word: 'Connected', icon: RadioTower, tone: 'good' },
    connecting: { word: 'Connecting', icon: RefreshCw, tone: 'neutral' },
    down: { word: 'Not connected', icon: Unplug, tone: 'warn' },
  };

  const desk = getDesk();
  const { word, icon, tone } = $derived(LOOKS[session.outage ? 'down' : desk.view.link.state]);
</script>

<div role="status" aria-label="Link"><Tag {tone} {icon}>{word}</Tag></div>

<style>
  div {
    display: flex;
  }
</style>
