<!-- @component Why the network has not passed an item on yet. -->
<script lang="ts">
  import Archive from '@lucide/svelte/icons/archive';
  import Hand from '@lucide/svelte/icons/hand';
  import ListOrdered from '@lucide/svelte/icons/list-ordered';
  import TrafficCone from '@lucide/svelte/icons/traffic-cone';
  import type { Holdup, HoldupKind } from '../../bridge/protocol';
  import Time from '../../controls/Time.svelte';
  import type { Look } from '../../format/status';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';
  import StatusNote from './StatusNote.svelte';

  const looks: Record<HoldupKind, Look> = $derived({
    busy: { word: t('items-network-is-busy'), icon: TrafficCone, tone: 'warn' },
    withheld: { word: t('items-network-withholds-permission-to-send'), icon: Hand, tone: 'warn' },
    queued: { word: t('items-queued-by-network'), icon: ListOrdered, tone: 'neutral' },
    stored: { word: t('items-stored-by-network'), icon: Archive, tone: 'neutral' },
  });

  let { holdup }: { holdup: Holdup } = $props();
</script>

<StatusNote look={looks[holdup.kind]}>
  {#if holdup.kind === 'queued'}
    {t('items-it-goes-on-when-there')}
  {:else if holdup.kind === 'stored'}
    {t('items-recipient-is-away')}
  {:else if holdup.retry_at}{@const at = holdup.retry_at}
    <Sentence key="items-trying-again-at-time"
      >{#snippet time()}<Time {at} seconds />{/snippet}</Sentence
    >
  {:else}
    {t('items-trying-again-shortly')}
  {/if}
</StatusNote>
