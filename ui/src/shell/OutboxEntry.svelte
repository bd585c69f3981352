<script lang="ts">
  import type { Item } from '../bridge/protocol';
  import Time from '../controls/Time.svelte';
  import { plainLine } from '../format/text';
  import FileName from '../features/items/FileName.svelte';
  import ItemMarks from '../features/items/ItemMarks.svelte';
  import ItemStatus from '../features/items/ItemStatus.svelte';
  import { nameAddressees } from '../format/addressees';
  import { getDesk } from '../state/desk.svelte';
  import Sentence from '../words/Sentence.svelte';

  let { item }: { item: Item } = $props();
  const desk = getDesk();
</script>

<li class="flex-column gap-1">
  <div class="caption">
    <span class="truncate fill"
      ><Sentence
        key="common-to-party"
        names={{ party: nameAddressees(item, desk.directory) }}
      /></span
    >
    <ItemMarks {item} />
    <Time at={item.at} />
  </div>
  {#if item.file}
    <FileName name={item.file.name} />
  {:else}
    <p class="truncate"><bdi>{plainLine(item.text ?? '')}</bdi></p>
  {/if}
  <ItemStatus {item} />
</li>

<style>
  li {
    padding: var(--space-3) var(--space-4);
  }

  li:not(:last-child) {
    border-bottom: 1px solid var(--line);
  }

  div {
    display: flex;
    justify-content: space-between;
    gap: var(--space-2);
    white-space: nowrap;
  }
</style>
