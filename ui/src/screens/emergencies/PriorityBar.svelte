<!-- @component A line in a priority's colour, with its shape. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Priority } from '../../bridge/protocol';
  import { priorityLooks } from '../../format/alarm';

  interface Props {
    label: string;
    priority: Priority;
    children: Snippet;
    actions?: Snippet;
  }

  let { label, priority, children, actions }: Props = $props();

  const look = $derived(priorityLooks()[priority]);
</script>

<div class="bar tone-bar" role="group" aria-label={label} data-tone={look.tone}>
  <look.icon />
  <div class="words" role="status">{@render children()}</div>
  {@render actions?.()}
</div>

<style>
  .bar {
    flex: none;
    min-height: var(--row-height);
    padding: var(--space-1) var(--space-2) var(--space-1) var(--bar-inset, var(--space-4));
    border-radius: var(--bar-radius, 0) var(--bar-radius, 0) 0 0;
    line-height: 1.3;
  }

  .words {
    flex: 1;
    overflow-wrap: anywhere;
  }
</style>
