<!-- @component Items whose deadline has passed while they still await someone. -->
<script lang="ts">
  import { ask } from '../../bridge';
  import { LiveItems } from '../../state/queries/live-items.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { canChase } from './chase';
  import OverdueNotice from './OverdueNotice.svelte';

  const overdue = new LiveItems({
    fetch: () => ask({ command: 'overdue' }),
    includes: (item) => item.deadline?.is_missed === true && canChase(item),
  });
</script>

<div role="group" aria-label={t('chasing-overdue')}>
  {#each overdue.items as item (item.key)}<OverdueNotice {item} />{/each}
</div>
