<!-- @component How far one recipient got with an item, and when. -->
<script lang="ts">
  import type { Item, Recipient } from '../../../bridge/protocol';
  import Time from '../../../controls/Time.svelte';
  import { pathPhrases } from '../../../format/path';
  import { formatDelay } from '../../../format/quantity';
  import { recipientLook } from '../../../format/status';
  import { secondsBetween } from '../../../format/time';
  import StatusLabel from '../../../features/items/StatusLabel.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { item, recipient }: { item: Item; recipient: Recipient } = $props();
  const { status, reported_at, aggregated, via } = $derived(recipient);
</script>

<StatusLabel look={recipientLook(item, status)} />
{#if reported_at && status !== 'no-report'}{@const delay = formatDelay(
    secondsBetween(item.sent_at ?? item.at, reported_at),
  )}
  <span class="caption figures">
    <Time at={reported_at} seconds />,
    {aggregated ? t('common-within-delay', { delay }) : t('common-after-delay', { delay })}{via &&
    item.file
      ? `, ${pathPhrases()[via]}`
      : ''}
  </span>
{/if}
