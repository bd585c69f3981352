<script lang="ts">
  import type { Item } from '../bridge/protocol';
  import Time from '../controls/Time.svelte';
  import { stateLook } from '../format/status';
  import { formatDate } from '../format/time';
  import FileHeading from '../items/FileHeading.svelte';
  import HoldupNote from '../items/HoldupNote.svelte';
  import StatusLabel from '../items/StatusLabel.svelte';
  import TallyLine from '../items/TallyLine.svelte';
  import ReleaseNote from '../release/ReleaseNote.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { hasRelease } from '../state/releases.svelte';

  let { item }: { item: Item } = $props();
  const desk = getDesk();
  const at = $derived(item.sent_at ?? item.at);
</script>

<div class="row">
  <div role="gridcell">
    <Time {at} seconds date="never" />
    <p class="caption">{formatDate(at)}</p>
  </div>
  <div role="gridcell">
    {#if item.file}
      {@const { name, size, mandatory } = item.file}
      <FileHeading {name} {size} notes={[mandatory && 'Mandatory']} />
    {/if}
  </div>
  <div role="gridcell">
    <p class="truncate"><bdi>{desk.directory.partyName(item.party)}</bdi></p>
    {#if item.chosen}<p class="caption truncate">Chosen members</p>{/if}
  </div>
  <div role="gridcell">
    {#if item.state === 'sent'}
      <TallyLine {item} />
    {:else}
      <StatusLabel look={stateLook(item)} />
    {/if}
    {#if item.holdup}<HoldupNote holdup={item.holdup} />{/if}
    {#if hasRelease(item)}<ReleaseNote {item} />{/if}
  </div>
</div>

<style>
  .row {
    display: grid;
    grid-template-columns: var(--history-columns);
    align-items: center;
    gap: var(--space-4);
    padding: var(--space-2) var(--space-4);
    border-bottom: 1px solid var(--line);
    background: var(--row-ground);
    line-height: 1.3;
    cursor: pointer;
  }
</style>
