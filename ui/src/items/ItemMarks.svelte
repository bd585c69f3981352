<!-- @component An item's alias, its priority and that it went off-network, where it has them. -->
<script lang="ts">
  import type { Item } from '../bridge/protocol';
  import Tag from '../controls/Tag.svelte';
  import { PRIORITY_LOOKS } from '../format/alarm';
  import { explainOffNetwork, OFF_NETWORK } from '../format/off-network';
  import { getSource } from '../state/source';

  let { item }: { item: Item } = $props();

  const source = getSource();
  const { word, icon, tone } = $derived(PRIORITY_LOOKS[item.priority]);
</script>

{#if item.alias !== null || item.priority !== 'normal' || item.off_network}
  <span class="marks">
    {#if item.alias !== null}
      <span class="caption truncate" title={item.alias}>
        as <bdi>{source.directory.aliasName(item.alias)}</bdi>
      </span>
    {/if}
    {#if item.priority !== 'normal'}<Tag {tone} {icon}>{word}</Tag>{/if}
    {#if item.off_network}
      <Tag tone={OFF_NETWORK.tone} icon={OFF_NETWORK.icon} title={explainOffNetwork(item)}>
        {OFF_NETWORK.word}{item.outgoing ? '' : ', sender not authenticated'}
      </Tag>
    {/if}
  </span>
{/if}

<style>
  .marks {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    min-width: 0;
    margin-block: calc(-1 * var(--space-half));
  }

  /* The warning about a sender is long, and a column of History is narrow. */
  .marks > :global([data-tone='off-network']) {
    flex-shrink: 1;
    white-space: normal;
  }
</style>
