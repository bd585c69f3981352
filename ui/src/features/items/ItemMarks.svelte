<!-- @component An item's alias, its priority, its protection, and that it went off-network or was recovered, where it has them. -->
<script lang="ts">
  import LockIcon from '@lucide/svelte/icons/lock';
  import LockOpen from '@lucide/svelte/icons/lock-open';
  import type { Item } from '../../bridge/protocol';
  import Tag from '../../controls/Tag.svelte';
  import { priorityLooks } from '../../format/alarm';
  import { explainOffNetwork, offNetworkLook } from '../../format/off-network';
  import { recoveredLook } from '../../format/recovered';
  import { getSource } from '../../state/queries/source';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';
  import QuietLock from './QuietLock.svelte';

  /** `worded` where the marks have a line to themselves, on which a lone lock would be lost. */
  let { item, worded = false }: { item: Item; worded?: boolean } = $props();

  const source = getSource();
  const { word, icon, tone } = $derived(priorityLooks()[item.priority]);
  const isProtected = $derived(item.protection === 'protected');
  const isExposed = $derived(item.protection === 'exposed');
</script>

{#if item.alias !== null || item.priority !== 'normal' || item.off_network || item.recovered || isProtected || isExposed}
  <span class={['marks flex-row', { wraps: worded || isExposed }]}>
    {#if isExposed}
      <Tag tone="warn" icon={LockOpen} title={t('protection-exposed-meaning')}
        >{t('protection-exposed')}</Tag
      >
    {:else if isProtected && worded}
      <Tag icon={LockIcon}>{t('protection-end-to-end')}</Tag>
    {:else if isProtected}
      <QuietLock label={t('protection-end-to-end')} />
    {/if}
    {#if item.alias !== null}
      <span class="caption truncate" title={session.forTesters(item.alias)}>
        <Sentence key="items-as-alias" names={{ alias: source.directory.aliasName(item.alias) }} />
      </span>
    {/if}
    {#if item.priority !== 'normal'}<Tag {tone} {icon}>{word}</Tag>{/if}
    {#if item.recovered}
      <Tag icon={recoveredLook().icon} title={t('items-recovered-meaning')}
        >{recoveredLook().word}</Tag
      >
    {/if}
    {#if item.off_network}
      <Tag
        tone={offNetworkLook().tone}
        icon={offNetworkLook().icon}
        title={explainOffNetwork(item)}
      >
        {item.outgoing ? offNetworkLook().word : t('items-off-network')}
      </Tag>
    {/if}
  </span>
{/if}

<style>
  .marks {
    min-width: 0;
    margin-block: calc(-1 * var(--space-half));
  }

  .wraps {
    flex-wrap: wrap;
  }

  /* The warning about a sender is long, and a column of History is narrow. */
  .marks > :global([data-tone='off-network']) {
    flex-shrink: 1;
    white-space: normal;
  }
</style>
