<script lang="ts">
  import ListChecks from '@lucide/svelte/icons/list-checks';
  import Button from '../controls/Button.svelte';
  import { keepPlace } from '../controls/keep-place';

  let { name, onlive, onsuite }: { name: string; onlive: () => void; onsuite?: () => void } =
    $props();
</script>

<div role="group" aria-label="Case of the suite">
  <ListChecks />
  <p class="truncate">Not this desk’s trace, but that of the case <strong>{name}</strong></p>
  {#if onsuite}<Button small onclick={onsuite}>Back to the suite</Button>{/if}
  <Button
    small
    onclick={({ currentTarget }) => {
      keepPlace(currentTarget);
      onlive();
    }}>Show the live trace</Button
  >
</div>

<style>
  div {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-1) var(--space-2) var(--space-1) var(--space-4);
    border-bottom: 1px solid var(--line);
    background: var(--accent-soft);
    color: var(--accent-ink);
    font-size: var(--text-md);
  }

  p {
    flex: 1;
  }
</style>
