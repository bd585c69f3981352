<script lang="ts">
  import { formatDay, sameDay } from '../../../format/time';
  import { now } from '../../../state/clock';
  import { t } from '../../../words/catalogue.svelte';

  let { at }: { at: string } = $props();
</script>

<p class="overline flex-row gap-3">{sameDay(at, now()) ? t('common-today') : formatDay(at)}</p>

<style>
  p {
    padding: var(--space-3) var(--space-4) var(--space-1);
  }

  p::before,
  p::after {
    flex: 1;
    border-top: 1px solid var(--line);
    content: '';
  }
</style>
