<script lang="ts">
  import PencilLine from '@lucide/svelte/icons/pencil-line';
  import { t } from '../../words/catalogue.svelte';
</script>

<span class="flex-row muted" title={t('dispatch-draft')}>
  <PencilLine /><span class="visually-hidden">{t('dispatch-draft')}</span>
</span>

<style>
  span {
    --icon-size: 0.875rem;
  }
</style>
