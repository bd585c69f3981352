<!-- @component Copies a text, or what an element shows. If the clipboard refuses, it selects the element. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Copy from '@lucide/svelte/icons/copy';
  import { t } from '../words/catalogue.svelte';
  import Button from './Button.svelte';

  const COPIED_MS = 2000;

  let { label, source }: { label: string; source: HTMLElement | string | undefined } = $props();
  let outcome = $state<'copied' | 'failed' | null>(null);

  async function copy() {
    if (!source) return;
    try {
      await navigator.clipboard.writeText(typeof source === 'string' ? source : source.textContent);
      outcome = 'copied';
    } catch {
      if (typeof source !== 'string') getSelection()?.selectAllChildren(source);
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
    {t('common-copied')}
  {:else if outcome === 'failed'}
    {t('common-not-copied')}
    {#if typeof source !== 'string'}{t('common-text-is-selected')}{/if}
  {/if}
</span>

<style>
  .failed {
    font-size: var(--text-sm);
  }
</style>
