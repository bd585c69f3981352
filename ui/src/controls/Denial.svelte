<!-- @component Why the network does not allow something, beside the control that it disables. -->
<script lang="ts">
  import LockIcon from '@lucide/svelte/icons/lock';

  /** Shows nothing without a reason. */
  let { reason }: { reason: string | undefined } = $props();
</script>

{#if reason}
  <p class="caption"><LockIcon /><span>{reason}</span></p>
{/if}

<style>
  p {
    --icon-size: 0.875rem;
    display: flex;
    gap: var(--space-2);
    line-height: 1rem;
    overflow-wrap: anywhere;
  }

  p > :global(.lucide) {
    height: 1rem;
  }
</style>
