<!-- @component How far the copying to the shared archive has got. No event tells of that. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import ClockIcon from '@lucide/svelte/icons/clock';
  import Lock from '@lucide/svelte/icons/lock';
  import LockOpen from '@lucide/svelte/icons/lock-open';
  import { onMount } from 'svelte';
  import { ask } from '../bridge';
  import Tag from '../controls/Tag.svelte';
  import Time from '../controls/Time.svelte';
  import Warning from '../controls/Warning.svelte';
  import { formatCount } from '../format/quantity';
  import { LiveQuery } from '../state/live-query.svelte';

  const POLL_MS = 2000;

  const status = new LiveQuery(
    () => ask({ command: 'archive-status' }),
    () => false,
  );
  onMount(() => {
    const timer = setInterval(status.refresh, POLL_MS);
    return () => clearInterval(timer);
  });
</script>

{#if status.value}
  {@const { waiting, encrypted, copied_at, problem } = status.value}
  <div role="group" aria-label="State of the archive">
    {#if waiting > 0}
      <Tag tone={problem ? 'warn' : 'active'} icon={ClockIcon}>
        {formatCount(waiting)} waiting to be copied
      </Tag>
    {:else if problem || encrypted === null}
      <Tag icon={ClockIcon}>Not connected</Tag>
    {:else}
      <Tag tone="good" icon={CircleCheck}>Up to date</Tag>
    {/if}
    {#if encrypted}
      <Tag icon={Lock}>Encrypted</Tag>
    {:else if encrypted === false}
      <Tag tone="warn" icon={LockOpen}>Not encrypted</Tag>
    {/if}
    {#if copied_at}<span class="caption">Last copied <Time at={copied_at} seconds /></span>{/if}
  </div>
{/if}
<Warning message={(status.problem ?? status.value?.problem)?.message} />

<style>
  div {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }
</style>
