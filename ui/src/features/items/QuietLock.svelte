<!-- @component Marks what is encrypted from end to end. -->
<script lang="ts">
  import LockIcon from '@lucide/svelte/icons/lock';

  let { label }: { label: string } = $props();
</script>

<span role="img" aria-label={label} title={label}><LockIcon /></span>

<style>
  span {
    --icon-size: 0.75rem;
    display: flex;
    flex: none;
    color: var(--ink-muted);
  }
</style>
