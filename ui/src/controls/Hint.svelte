<!-- @component Something worth knowing before an act, which does not stop it. -->
<script lang="ts">
  import InfoIcon from '@lucide/svelte/icons/info';

  /** Shows nothing without a message. */
  let { message }: { message: string | null } = $props();
</script>

{#if message}
  <p class="caption" role="status"><InfoIcon /><span>{message}</span></p>
{/if}

<style>
  p {
    --icon-size: 0.875rem;
    display: flex;
    gap: var(--space-2);
    padding-block: var(--space-half);
    line-height: 0.875rem;
  }
</style>
