<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Copy from '@lucide/svelte/icons/copy';
  import type { Position } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import { formatPosition } from './degrees';

  const COPIED_MS = 2000;

  let { position }: { position: Position } = $props();
  const text = $derived(formatPosition(position));

  let figures: HTMLElement;
  let outcome = $state<'copied' | 'failed' | null>(null);

  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      outcome = 'copied';
    } catch {
      getSelection()?.selectAllChildren(figures);
      outcome = 'failed';
    }
  }

  $effect(() => {
    if (outcome !== 'copied') return;
    const timer = setTimeout(() => (outcome = null), COPIED_MS);
    return () => clearTimeout(timer);
  });
</script>

<span class="coordinates">
  <span class="figures" bind:this={figures}>{text}</span>
  <Button
    small
    variant="quiet"
    icon={outcome === 'copied' ? Check : Copy}
    label="Copy the coordinates"
    onclick={copy}
  />
  <span aria-live="polite" class={outcome === 'failed' ? 'failed' : 'visually-hidden'}>
    {#if outcome === 'copied'}
      Copied
    {:else if outcome === 'failed'}
      Not copied. They are selected: copy them with the keyboard.
    {/if}
  </span>
</span>

<style>
  .coordinates {
    position: relative;
    display: inline-flex;
    align-items: center;
    gap: var(--space-1);
  }

  .figures {
    white-space: nowrap;
    -webkit-user-select: all;
    user-select: all;
  }

  .failed {
    font-size: var(--text-sm);
  }
</style>
