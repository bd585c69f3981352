<!-- @component Why the network has not passed an item on yet. -->
<script lang="ts">
  import Archive from '@lucide/svelte/icons/archive';
  import Hand from '@lucide/svelte/icons/hand';
  import ListOrdered from '@lucide/svelte/icons/list-ordered';
  import TrafficCone from '@lucide/svelte/icons/traffic-cone';
  import type { Holdup, HoldupKind } from '../bridge/protocol';
  import Time from '../controls/Time.svelte';
  import type { Look } from '../format/status';
  import StatusNote from './StatusNote.svelte';

  const LOOKS: Record<HoldupKind, Look> = {
    busy: { word: 'The network is busy', icon: TrafficCone, tone: 'warn' },
    withheld: { word: 'The network withholds permission to send', icon: Hand, tone: 'warn' },
    queued: { word: 'Queued by the network', icon: ListOrdered, tone: 'neutral' },
    stored: { word: 'Stored by the network', icon: Archive, tone: 'neutral' },
  };

  let { holdup }: { holdup: Holdup } = $props();
</script>

<StatusNote look={LOOKS[holdup.kind]}>
  {#if holdup.kind === 'queued'}
    It goes on when there is room
  {:else if holdup.kind === 'stored'}
    The recipient is away, or has not answered
  {:else if holdup.retry_at}
    Trying again at <Time at={holdup.retry_at} seconds />
  {:else}
    Trying again shortly
  {/if}
</StatusNote>
