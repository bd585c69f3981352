<script lang="ts">
  const MOST_SHOWN = 999;

  /** Shows nothing for zero. `noun` is for those who cannot see where the count stands. */
  let { value, noun = 'unread' }: { value: number; noun?: string } = $props();
</script>

{#if value > 0}
  <span class="count figures">
    {value > MOST_SHOWN ? `${MOST_SHOWN}+` : value}
    <span class="visually-hidden">{noun}</span>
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
</style>
