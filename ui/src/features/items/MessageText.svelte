<script lang="ts">
  import { plainText } from '../../format/text';
  import { t } from '../../words/catalogue.svelte';

  /** As much as fits a glance: ten lines, or 700 characters. */
  const OPENING = /^(?=(?:[^\n]*\n){10}|[^]{701})(?:(?:[^\n]{0,70}\n?){1,10})/u;

  let { text }: { text: string } = $props();
  let expanded = $state(false);

  const whole = $derived(plainText(text));
  const opening = $derived(OPENING.exec(whole)?.[0].trimEnd());
</script>

<p dir="auto">{opening === undefined || expanded ? whole : `${opening}…`}</p>
{#if opening !== undefined}
  <button type="button" aria-expanded={expanded} onclick={() => (expanded = !expanded)}>
    {expanded ? t('items-show-less') : t('items-show-all')}
  </button>
{/if}

<style>
  p {
    flex: none;
    width: fit-content;
    max-width: min(100%, 52rem);
    /* Stacked accents cannot spill over other rows. */
    overflow: hidden;
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }

  button {
    width: fit-content;
    min-height: var(--space-6);
    color: var(--accent-ink);
    font-size: var(--text-sm);
    font-weight: var(--weight-medium);
  }
</style>
