<script lang="ts">
  import LockIcon from '@lucide/svelte/icons/lock';
  import type { Decoded } from '../../../bridge/protocol';
  import CopyButton from '../../../controls/CopyButton.svelte';
  import DismissButton from '../../../controls/DismissButton.svelte';
  import { keepingPlace } from '../../../controls/keep-place';
  import Tag from '../../../controls/Tag.svelte';
  import { plainLine } from '../../../format/text';
  import { t } from '../../../words/catalogue.svelte';

  let { message, onclose }: { message: Decoded; onclose?: () => void } = $props();
  const { arrow, hex } = $derived(message);
  const { title, summary, protocol } = $derived(arrow ?? message);
</script>

<div class="title-bar">
  {#if arrow}<span class="caption"
      >{t('trace-message-number', { number: String(arrow.number) })}</span
    >{/if}
  <h2 class="truncate"><bdi>{plainLine(title)}</bdi></h2>
  <p class="truncate caption fill"><bdi>{plainLine(summary)}</bdi></p>
  {#if arrow}
    <span class="caption">{arrow.from_address} → {arrow.to_address}</span>
    <Tag icon={arrow.carrier === 'tls' ? LockIcon : undefined}>
      {t('trace-protocol-over-carrier', {
        protocol: arrow.protocol.toUpperCase(),
        carrier: arrow.carrier.toUpperCase(),
      })}
    </Tag>
  {:else if protocol}
    <Tag>{protocol.toUpperCase()}</Tag>
  {/if}
  {#if hex !== ''}
    <span class="caption">{t('trace-count-octets', { count: hex.length / 2 })}</span>
    <CopyButton label={t('trace-copy-as-hex')} source={hex} />
  {/if}
  {#if onclose}
    <DismissButton label={t('trace-close-message')} onclick={keepingPlace(onclose)} />
  {/if}
</div>

<style>
  div {
    position: relative;
    height: var(--row-height);
    background: var(--panel);
    white-space: nowrap;
  }
</style>
