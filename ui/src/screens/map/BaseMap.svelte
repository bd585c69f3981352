<!--
  @component
  Keeps the map that the settings name under the pins, and says whose it is or why it is missing.
-->
<script lang="ts">
  import RotateCw from '@lucide/svelte/icons/rotate-cw';
  import Button from '../../controls/Button.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { theme } from '../../state/theme';
  import { t } from '../../words/catalogue.svelte';
  import type { BaseSource } from './base-layer';
  import type { Plot } from './plot';

  let { plot, hasCity }: { plot: Plot; hasCity: boolean } = $props();
  const desk = getDesk();

  // Taken one by one, so that a change to any other setting leaves the tiles alone.
  const { map_file: file, map_tiles_url: address } = $derived(desk.settings);
  const dark = $derived(theme() === 'dark');
  let source = $derived.by((): BaseSource | null => {
    if (file !== null) return { file, dark };
    return address === null ? null : { address };
  });

  let credit = $state('');
  let trouble = $state<string | null>(null);

  $effect(() => {
    credit = '';
    trouble = null;
    if (!source) return;
    return plot.showBase(source, {
      shown: (text) => (credit = text),
      trouble: (message) => (trouble = message),
    });
  });
</script>

{#if trouble}
  <div class="flex-row">
    <Warning message={trouble} />
    <Button small icon={RotateCw} onclick={() => (source &&= { ...source })}
      >{t('common-try-again')}</Button
    >
  </div>
{:else if !source}
  <p class="truncate">{hasCity ? t('map-simulated-city') : t('map-grid-only')}</p>
{:else if credit}
  <p class="truncate" title={credit}>{credit}</p>
{/if}

<style>
  p {
    max-width: 100%;
    padding: 0 var(--space-1);
    border-radius: var(--radius-sm);
    background: var(--panel);
    color: var(--ink-muted);
    font-size: var(--text-xs);
  }
</style>
