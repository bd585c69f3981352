<!-- @component What can be done to a file's transmission as a whole. -->
<script lang="ts">
  import { tell } from '../bridge';
  import type { Item } from '../bridge/protocol';
  import PriorityControl from '../emergencies/PriorityControl.svelte';
  import ReleaseButton from '../release/ReleaseButton.svelte';

  let { item }: { item: Item } = $props();
</script>

<div>
  {#if item.state === 'sending' && item.file?.via === 'media'}
    <PriorityControl
      subject="transfer"
      party={item.party}
      priority={item.priority}
      onchange={(priority) => tell({ command: 'set-transfer-priority', item: item.key, priority })}
    />
  {/if}
  <ReleaseButton {item} />
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-1);
  }

  div:not(:has(:global(button))) {
    display: none;
  }
</style>
