<!-- @component Each emergency from its raising to its closing: who did what, and how long it took. -->
<script lang="ts">
  import Siren from '@lucide/svelte/icons/siren';
  import { ask } from '../../../bridge';
  import type { Episode } from '../../../bridge/protocol';
  import { follow } from '../../../state/feed';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { Pages } from '../../../state/queries/pages.svelte';
  import { getSource } from '../../../state/queries/source';
  import { t } from '../../../words/catalogue.svelte';
  import FilteredPane from '../filters/FilteredPane.svelte';
  import NothingFound from '../NothingFound.svelte';
  import PagedList from '../PagedList.svelte';
  import EpisodeCells from './EpisodeCells.svelte';

  let { inquiry }: { inquiry: Inquiry } = $props();
  const { scope } = getSource();
  let cursor = $state<number | null>(null);

  const keyOf = ({ key }: Episode) => key;
  const pages = new Pages({
    filter: () => inquiry.filter,
    fetch: (page) => ask({ command: 'episodes', scope, ...page }),
    keyOf,
  });
  follow({ emergenciesChanged: () => void pages.refresh() });
</script>

<FilteredPane {inquiry}>
  <PagedList
    label={t('history-past-and-present-emergencies')}
    {pages}
    headings={[
      t('history-raised'),
      t('history-who'),
      t('common-priority'),
      t('common-acknowledged'),
      t('common-cancelled'),
      t('common-closed'),
      t('history-verdict'),
    ]}
    {keyOf}
    selected={cursor}
    onselect={({ key }) => (cursor = key)}
    --columns="5rem minmax(0, 1.8fr) 7.5rem repeat(3, minmax(0, 1.1fr)) minmax(0, 1.5fr)"
  >
    {#snippet cells(episode)}<EpisodeCells {episode} />{/snippet}
    {#snippet empty()}
      <NothingFound
        {inquiry}
        icon={Siren}
        title={t('history-no-emergencies')}
        text={t('history-each-is-kept-here')}
      />
    {/snippet}
  </PagedList>
</FilteredPane>
