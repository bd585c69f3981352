<!-- @component Where an item's release stands, with the buttons that answer it. -->
<script lang="ts">
  import Warning from '../../controls/Warning.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import type { ReleasedItem } from '../../state/releases.svelte';
  import ExtensionButtons from './ExtensionButtons.svelte';
  import ReleaseNote from './ReleaseNote.svelte';

  let { item }: { item: ReleasedItem } = $props();
  const { releases } = getDesk();
</script>

<div class="flex-row">
  <ReleaseNote {item} />
  <ExtensionButtons {item} small />
</div>
<Warning problem={releases.problemOf(item)} />
