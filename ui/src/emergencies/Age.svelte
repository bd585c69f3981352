<script lang="ts">
  import { formatDuration } from '../format/quantity';
  import { formatSecond, formatUtc, secondsBetween } from '../format/time';
  import { now } from '../state/clock';

  let { at }: { at: string } = $props();
</script>

<time datetime={at} title="{formatSecond(at)} ({formatUtc(at)})">
  {formatDuration(secondsBetween(at, now()))} ago
</time>

<style>
  time {
    white-space: nowrap;
  }
</style>
