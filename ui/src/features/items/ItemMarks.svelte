<!-- @component An item's alias, its priority and that it went off-network, where it has them. -->
<script lang="ts">
  import type { Item } from '../../bridge/protocol';
  import Tag from '../../controls/Tag.svelte';
  import { priorityLooks } from '../../format/alarm';
  import { explainOffNetwork, offNetworkLook } from '../../format/off-network';
  import { getSource } from '../../state/queries/source';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';

  let { item }: { item: Item } = $props();

  const source = getSource();
  const { word, icon, tone } = $derived(priorityLooks()[item.priority]);
</script>

{#if item.alias !== null || item.priority !== 'normal' || item.off_network}
  <span class="marks flex-row">
    {#if item.alias !== null}
      <span class="caption truncate" title={item.alias}>
        <Sentence key="items-as-alias" names={{ alias: source.directory.aliasName(item.alias) }} />
      </span>
    {/if}
    {#if item.priority !== 'normal'}<Tag {tone} {icon}>{word}</Tag>{/if}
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

  /* The warning about a sender is long, and a column of History is narrow. */
  .marks > :global([data-tone='off-network']) {
    flex-shrink: 1;
    white-space: normal;
  }
</style>
