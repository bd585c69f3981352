<script lang="ts">
  import type { Found } from '../../../bridge/protocol';
  import DeadlineNote from '../../../features/chasing/DeadlineNote.svelte';
  import { stateLook } from '../../../format/status';
  import { replacedLook } from '../../../format/version';
  import HoldupNote from '../../../features/items/HoldupNote.svelte';
  import ItemMarks from '../../../features/items/ItemMarks.svelte';
  import StatusLabel from '../../../features/items/StatusLabel.svelte';
  import TallyLine from '../../../features/items/TallyLine.svelte';
  import ReleaseNote from '../../../features/release/ReleaseNote.svelte';
  import { hasRelease } from '../../../state/releases.svelte';
  import When from '../When.svelte';
  import RecipientStatus from './RecipientStatus.svelte';
  import Subject from './Subject.svelte';

  let { found }: { found: Found } = $props();
  const { item, recipient } = $derived(found);
</script>

<When at={item.sent_at ?? item.at} />
<div role="gridcell"><Subject {item} /></div>
<div class="progress" role="gridcell">
  {#if recipient}
    <RecipientStatus {item} {recipient} />
  {:else if item.state === 'sent'}
    <TallyLine {item} />
  {:else}
    <StatusLabel look={stateLook(item)} />
  {/if}
  <ItemMarks {item} />
  <DeadlineNote {item} />
  {#if item.holdup}<HoldupNote holdup={item.holdup} />{/if}
  {#if item.replaced_by !== null}<StatusLabel look={replacedLook(item)} />
  {:else if hasRelease(item)}<ReleaseNote {item} />{/if}
</div>

<style>
  .progress {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-half) var(--space-2);
  }
</style>
