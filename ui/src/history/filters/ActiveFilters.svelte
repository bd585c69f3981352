<script lang="ts">
  import XIcon from '@lucide/svelte/icons/x';
  import Button from '../../controls/Button.svelte';
  import { keepPlace } from '../../controls/keep-place';
  import type { Inquiry } from '../../state/inquiry.svelte';
  import { getSource } from '../../state/source';
  import { chipsOf } from './criteria';

  let { inquiry }: { inquiry: Inquiry } = $props();
  const source = getSource();

  const chips = $derived(chipsOf(inquiry.criteria, inquiry.view, source.directory));
</script>

{#if chips.length > 0}
  <div role="group" aria-label="Active filters">
    {#each chips as { name, value, undo } (name)}
      <button
        type="button"
        title="Remove this filter"
        onclick={({ currentTarget }) => {
          keepPlace(currentTarget);
          inquiry.narrow(undo);
        }}
      >
        {name}: <strong class="truncate"><bdi>{value}</bdi></strong><XIcon />
      </button>
    {/each}
    <Button
      small
      variant="quiet"
      onclick={({ currentTarget }) => {
        keepPlace(currentTarget);
        inquiry.clear();
      }}>Clear all</Button
    >
  </div>
{/if}

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-1);
  }

  button {
    --icon-size: 0.75rem;
    display: flex;
    align-items: center;
    gap: var(--space-1);
    max-width: 18rem;
    height: var(--space-6);
    padding: 0 var(--space-2);
    border: 1px solid transparent;
    border-radius: var(--radius-full);
    background: var(--accent-soft);
    color: var(--accent-ink);
    font-size: var(--text-sm);
    white-space: nowrap;
  }

  button:hover {
    border-color: var(--accent-ink);
  }
</style>
