<script lang="ts">
  import type { Look } from '../../format/status';

  /** `text` stands in for the look's own word. */
  let { look, text }: { look: Look; text?: string } = $props();
</script>

<span class="figures" data-tone={look.tone}><look.icon />{text ?? look.word}</span>

<style>
  span {
    --icon-size: 0.875rem;
    display: inline-flex;
    align-items: center;
    gap: var(--space-1);
    color: var(--tone-ink);
    font-size: var(--text-sm);
    font-weight: var(--weight-medium);
    white-space: nowrap;
  }
</style>
