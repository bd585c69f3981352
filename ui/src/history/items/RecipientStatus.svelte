<!-- @component How far one recipient got with an item, and when. -->
<script lang="ts">
  import type { Item, Recipient } from '../../bridge/protocol';
  import Time from '../../controls/Time.svelte';
  import { PATH_PHRASES } from '../../format/path';
  import { formatDelay } from '../../format/quantity';
  import { statusLook } from '../../format/status';
  import { secondsBetween } from '../../format/time';
  import StatusLabel from '../../items/StatusLabel.svelte';

  let { item, recipient }: { item: Item; recipient: Recipient } = $props();
  const { status, reported_at, aggregated, via } = $derived(recipient);
</script>

<StatusLabel look={statusLook(status, item.wanted)} />
{#if reported_at && status !== 'no-report'}
  <span class="caption figures">
    <Time at={reported_at} seconds />,
    {aggregated ? 'within' : 'after'}
    {formatDelay(secondsBetween(item.sent_at ?? item.at, reported_at))}{via && item.file
      ? `, ${PATH_PHRASES[via]}`
      : ''}
  </span>
{/if}
