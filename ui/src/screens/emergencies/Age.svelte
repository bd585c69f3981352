<script lang="ts">
  import { formatDuration } from '../../format/quantity';
  import { formatSecond, formatUtc, secondsBetween } from '../../format/time';
  import { now } from '../../state/clock';
  import { t } from '../../words/catalogue.svelte';

  let { at }: { at: string } = $props();
</script>

<time datetime={at} title="{formatSecond(at)} ({formatUtc(at)})">
  {t('emergencies-duration-ago', { duration: formatDuration(secondsBetween(at, now())) })}
</time>

<style>
  time {
    white-space: nowrap;
  }
</style>
