<!-- @component A state that takes a sentence, and a further line on why or until when. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Look } from '../../format/status';

  let { look, children }: { look: Look; children?: Snippet } = $props();
</script>

<div class="note" data-tone={look.tone}>
  <look.icon />
  <div>
    <p class="medium">{look.word}</p>
    <p class="caption">{@render children?.()}</p>
  </div>
</div>

<style>
  .note {
    --icon-size: 0.875rem;
    display: flex;
    flex: 1 1 auto;
    gap: var(--space-1);
    min-width: 0;
    color: var(--tone-ink);
    font-size: var(--text-sm);
    line-height: 1.125rem;
    overflow-wrap: anywhere;
  }

  .note > :global(.lucide) {
    margin-top: var(--space-half);
  }
</style>
