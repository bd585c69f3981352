<!-- @component How far one recipient got with an item, and when. -->
<script lang="ts">
  import type { Item, Recipient } from '../../../bridge/protocol';
  import Time from '../../../controls/Time.svelte';
  import { pathPhrases } from '../../../format/path';
  import { formatDelay } from '../../../format/quantity';
  import { progressLook } from '../../../format/status';
  import { quote } from '../../../format/text';
  import { secondsBetween } from '../../../format/time';
  import { olderVersionLook } from '../../../format/version';
  import StatusLabel from '../../../features/items/StatusLabel.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { item, recipient }: { item: Item; recipient: Recipient } = $props();
  const { status, reported_at, via, reply, replied_at, older_version } = $derived(recipient);
  const answeredAt = $derived(item.needs_reply ? replied_at : null);
  const heardAt = $derived(answeredAt ?? (status === 'no-report' ? null : reported_at));
  const aggregated = $derived(recipient.aggregated && !answeredAt);
</script>

<StatusLabel look={progressLook(item, recipient)} />
{#if heardAt}{@const delay = formatDelay(
    secondsBetween(recipient.added_at ?? item.sent_at ?? item.at, heardAt),
  )}
  <span class="caption figures">
    <Time at={heardAt} seconds />,
    {aggregated ? t('common-within-delay', { delay }) : t('common-after-delay', { delay })}{via &&
    item.file
      ? `, ${pathPhrases()[via]}`
      : ''}
  </span>
{/if}
{#if older_version !== null}<StatusLabel look={olderVersionLook(older_version)} />{/if}
{#if reply !== null}<span class="caption truncate"><bdi>{quote(reply)}</bdi></span>{/if}
