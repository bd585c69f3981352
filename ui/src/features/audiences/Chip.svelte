<!-- @component One member of an audience. -->
<script lang="ts">
  import XIcon from '@lucide/svelte/icons/x';
  import { t } from '../../words/catalogue.svelte';

  /** With no `onremove`, it is there to stay. */
  let { name, onremove }: { name: string; onremove?: () => void } = $props();
</script>

{#if onremove}
  <button
    type="button"
    class="chip flex-row gap-1"
    aria-label={t('audiences-take-out-name', { name })}
    onclick={onremove}
  >
    <span class="truncate"><bdi>{name}</bdi></span><XIcon />
  </button>
{:else}
  <span class="chip flex-row"><span class="truncate"><bdi>{name}</bdi></span></span>
{/if}

<style>
  .chip {
    --icon-size: 0.75rem;
    max-width: 12rem;
    height: var(--space-6);
    padding: 0 var(--space-2);
    border-radius: var(--radius-full);
    background: var(--accent-soft);
    color: var(--accent-ink);
    font-size: var(--text-sm);
    font-weight: var(--weight-medium);
  }

  button:hover {
    box-shadow: inset 0 0 0 1px var(--accent-ink);
  }
</style>
