<script lang="ts">
  import FileUp from '@lucide/svelte/icons/file-up';
  import LockIcon from '@lucide/svelte/icons/lock';
  import EmptyState from '../../controls/EmptyState.svelte';
  import { t } from '../../words/catalogue.svelte';

  /** `denial` is why no file may go to them. */
  let { name, denial }: { name: string; denial?: string } = $props();
</script>

<div data-tone={denial ? 'warn' : 'active'}>
  {#if denial}
    <EmptyState
      icon={LockIcon}
      tone="warn"
      title={t('dispatch-no-file-can-go-to-name', { name })}
      text={denial}
    />
  {:else}
    <EmptyState
      icon={FileUp}
      tone="active"
      title={t('dispatch-drop-to-attach-for-name', { name })}
      text={t('dispatch-you-will-see-who-gets')}
    />
  {/if}
</div>

<style>
  div {
    position: absolute;
    inset: var(--space-2);
    z-index: var(--layer-overlay);
    display: flex;
    border: 2px dashed var(--tone-ink);
    border-radius: var(--radius-lg);
    background: var(--tone-soft);
    opacity: 0.96;
    pointer-events: none;
  }
</style>
