<script lang="ts">
  import MessagesSquare from '@lucide/svelte/icons/messages-square';
  import type { Item } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import Time from '../controls/Time.svelte';
  import FileHeading from '../items/FileHeading.svelte';
  import ItemMarks from '../items/ItemMarks.svelte';
  import ItemStatus from '../items/ItemStatus.svelte';
  import { getDesk } from '../state/desk.svelte';

  let { item, onshow }: { item: Item; onshow: () => void } = $props();
  const desk = getDesk();

  const { file, party } = $derived(item);
  const where = $derived(party.kind === 'group' ? ` in ${desk.directory.partyName(party)}` : '');
</script>

{#if file}
  <li>
    <FileHeading
      name={file.name}
      size={file.size}
      notes={[`From ${desk.directory.senderName(item)}${where}`]}
    >
      <ItemMarks {item} />
      {#if file.available_until}
        <span class="caption">Until <Time at={file.available_until} /></span>
      {/if}
      <Button
        variant="quiet"
        icon={MessagesSquare}
        label="Show in its conversation"
        onclick={onshow}
      />
    </FileHeading>
    <ItemStatus {item} />
  </li>
{/if}

<style>
  li {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
    padding: var(--space-3);
    border-bottom: 1px solid var(--line);
  }
</style>
