<script lang="ts">
  import FileUp from '@lucide/svelte/icons/file-up';
  import EmptyState from '../controls/EmptyState.svelte';

  let { name }: { name: string } = $props();
</script>

<div>
  <EmptyState
    icon={FileUp}
    tone="active"
    title="Drop to attach for {name}"
    text="You will see who gets it before it is sent."
  />
</div>

<style>
  div {
    position: absolute;
    inset: var(--space-2);
    z-index: var(--layer-overlay);
    display: flex;
    border: 2px dashed var(--accent-ink);
    border-radius: var(--radius-lg);
    background: var(--accent-soft);
    opacity: 0.96;
    pointer-events: none;
  }
</style>
