<!-- @component Who is ending a transmission or has ended it, and why. -->
<script lang="ts">
  import { describeGrounds, pendingLook, stepLook } from '../../format/release';
  import StatusNote from '../items/StatusNote.svelte';
  import { isFresh, type ReleasedItem } from '../../state/releases.svelte';
  import { getSource } from '../../state/queries/source';

  let { item }: { item: ReleasedItem } = $props();
  const source = getSource();

  const lookOf = $derived(isFresh(item.release) && !source.asOf ? pendingLook : stepLook);
</script>

<StatusNote look={lookOf(item, item.release, source.directory)}>
  {describeGrounds(item.release)}
</StatusNote>
