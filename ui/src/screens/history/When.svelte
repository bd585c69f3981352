<!-- @component A list's first column: the time over the day. -->
<script lang="ts">
  import Time from '../../controls/Time.svelte';
  import { formatDate } from '../../format/time';

  let { at }: { at: string } = $props();
</script>

<div role="gridcell">
  <Time {at} seconds date="never" />
  <p class="caption truncate">{formatDate(at)}</p>
</div>
