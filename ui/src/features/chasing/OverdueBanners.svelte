<!-- @component Files whose deadline has passed while someone still lacks them. -->
<script lang="ts">
  import { ask } from '../../bridge';
  import { LiveItems } from '../../state/queries/live-items.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { canChase } from './chase';
  import OverdueBanner from './OverdueBanner.svelte';

  const MOST_SHOWN = 2;

  const overdue = new LiveItems({
    fetch: () => ask({ command: 'overdue' }),
    includes: (item) => item.deadline?.is_missed === true && canChase(item),
  });
  const others = $derived(overdue.items.length - MOST_SHOWN);
</script>

<div class="focus-anchor" role="group" aria-label={t('chasing-overdue-files')} tabindex="-1">
  {#each overdue.items.slice(0, MOST_SHOWN) as item (item.key)}<OverdueBanner {item} />{/each}
  {#if others > 0}<p class="caption rule-below">
      {t('chasing-and-count-more-overdue-files', { count: others })}
    </p>{/if}
</div>

<style>
  p {
    padding: var(--space-half) var(--space-4);
  }
</style>
