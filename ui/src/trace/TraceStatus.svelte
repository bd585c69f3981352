<script lang="ts">
  import Activity from '@lucide/svelte/icons/activity';
  import EyeOff from '@lucide/svelte/icons/eye-off';
  import Pause from '@lucide/svelte/icons/pause';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import Tag from '../controls/Tag.svelte';
  import { countOf, formatCount } from '../format/quantity';
  import { MOST_ARROWS, type Tracing } from '../state/tracing.svelte';

  let { tracing }: { tracing: Tracing } = $props();
  const { arrows, kept, dropped, problem } = $derived(tracing);
</script>

<div class="caption figures" role="group" aria-label="State of the trace">
  {#if problem && arrows}
    <Tag tone="warn" icon={TriangleAlert}>Not updating</Tag>
  {:else if tracing.paused}
    <Tag tone="warn" icon={Pause}>Paused, still recording</Tag>
  {:else if !tracing.suiteCase}
    <Tag tone="good" icon={Activity}>Live</Tag>
  {/if}
  <p class="truncate">
    {#if problem && arrows}
      {problem.message}
    {:else if arrows}
      {#if arrows.length !== kept}{formatCount(arrows.length)} of{/if}
      {countOf(kept, 'message')} · {formatCount(dropped)} dropped · Keeps the latest {formatCount(
        MOST_ARROWS,
      )} messages or 16 MiB
    {/if}
  </p>
  <EyeOff />Tokens and passwords are masked
</div>

<style>
  div {
    --icon-size: 0.875rem;
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    height: var(--control-sm);
    padding: 0 var(--space-4);
    border-top: 1px solid var(--line);
    background: var(--panel);
    white-space: nowrap;
  }

  p {
    flex: 1;
  }
</style>
