<!-- @component Copies the text that `source` shows. If the clipboard refuses, it selects it instead. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Copy from '@lucide/svelte/icons/copy';
  import Button from './Button.svelte';

  const COPIED_MS = 2000;

  let { label, source }: { label: string; source: HTMLElement | undefined } = $props();
  let outcome = $state<'copied' | 'failed' | null>(null);

  async function copy() {
    if (!source) return;
    try {
      await navigator.clipboard.writeText(source.textContent);
      outcome = 'copied';
    } catch {
      getSelection()?.selectAllChildren(source);
      outcome = 'failed';
    }
  }

  $effect(() => {
    if (outcome !== 'copied') return;
    const timer = setTimeout(() => (outcome = null), COPIED_MS);
    return () => clearTimeout(timer);
  });
</script>

<Button small variant="quiet" icon={outcome === 'copied' ? Check : Copy} {label} onclick={copy} />
<span aria-live="polite" class={outcome === 'failed' ? 'failed' : 'visually-hidden'}>
  {#if outcome === 'copied'}
    Copied
  {:else if outcome === 'failed'}
    Not copied. The text is selected: copy it with the keyboard.
  {/if}
</span>

<style>
  .failed {
    font-size: var(--text-sm);
  }
</style>
