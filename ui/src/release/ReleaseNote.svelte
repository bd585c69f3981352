<!-- @component Who is ending a transmission or has ended it, and why. -->
<script lang="ts">
  import { describeGrounds, pendingLook, stepLook } from '../format/release';
  import StatusNote from '../items/StatusNote.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { isFresh, type ReleasedItem } from '../state/releases.svelte';

  let { item }: { item: ReleasedItem } = $props();
  const desk = getDesk();

  const lookOf = $derived(isFresh(item.release) ? pendingLook : stepLook);
</script>

<StatusNote look={lookOf(item, item.release, desk.directory)}>
  {describeGrounds(item.release)}
</StatusNote>
