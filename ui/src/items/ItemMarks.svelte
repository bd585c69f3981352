<!-- @component The alias that an item was sent as, and its priority, where it has them. -->
<script lang="ts">
  import type { Item } from '../bridge/protocol';
  import Tag from '../controls/Tag.svelte';
  import { PRIORITY_LOOKS } from '../format/alarm';
  import { getSource } from '../state/source';

  let { item }: { item: Item } = $props();

  const source = getSource();
  const { word, icon, tone } = $derived(PRIORITY_LOOKS[item.priority]);
</script>

{#if item.alias !== null || item.priority !== 'normal'}
  <span class="marks">
    {#if item.alias !== null}
      <span class="caption truncate" title={item.alias}>
        as <bdi>{source.directory.aliasName(item.alias)}</bdi>
      </span>
    {/if}
    {#if item.priority !== 'normal'}<Tag {tone} {icon}>{word}</Tag>{/if}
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
</style>
