<script lang="ts">
  import XIcon from '@lucide/svelte/icons/x';
  import { t } from '../words/catalogue.svelte';
  import { keepingPlace } from './keep-place';

  let { name, value, onremove }: { name: string; value: string; onremove: () => void } = $props();
</script>

<button
  class="flex-row gap-1"
  type="button"
  title={t('common-remove-this-filter')}
  onclick={keepingPlace(onremove)}
>
  {t('common-label', { name })} <strong class="truncate"><bdi>{value}</bdi></strong><XIcon />
</button>

<style>
  button {
    --icon-size: 0.75rem;
    max-width: 18rem;
    height: var(--space-6);
    padding: 0 var(--space-2);
    border: 1px solid transparent;
    border-radius: var(--radius-full);
    background: var(--accent-soft);
    color: var(--accent-ink);
    font-size: var(--text-sm);
    white-space: nowrap;
  }

  button:hover {
    border-color: var(--accent-ink);
  }
</style>
