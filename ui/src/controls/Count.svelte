<script lang="ts">
  import type { Tone } from '../format/status';
  import { t } from '../words/catalogue.svelte';

  const MOST_SHOWN = 999;

  interface Props {
    /** Nothing shows for zero. */
    value: number;
    /** For those who cannot see where the count stands. */
    noun?: string;
    tone?: Tone;
  }

  let { value, noun, tone }: Props = $props();
</script>

{#if value > 0}
  <span class="count figures" data-tone={tone}>
    {value > MOST_SHOWN ? `${MOST_SHOWN}+` : value}
    <span class="visually-hidden">{noun ?? t('common-unread')}</span>
  </span>
{/if}

<style>
  .count {
    position: relative;
    flex: none;
    min-width: 1.125rem;
    padding: 0 var(--space-1);
    border-radius: var(--radius-full);
    background: var(--accent);
    color: var(--on-accent);
    font-size: var(--text-xs);
    font-weight: var(--weight-strong);
    line-height: 1.125rem;
    text-align: center;
  }

  [data-tone] {
    background: var(--tone-soft);
    box-shadow: inset 0 0 0 1px var(--tone-fill);
    color: var(--tone-ink);
  }
</style>
