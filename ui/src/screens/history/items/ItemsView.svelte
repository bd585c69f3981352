<!-- @component Files or texts, with the selected one's record beside them. -->
<script lang="ts">
  import HistoryIcon from '@lucide/svelte/icons/history';
  import type { Direction } from '../../../bridge/protocol';
  import SearchBox from '../../../controls/SearchBox.svelte';
  import Select from '../../../controls/Select.svelte';
  import DetailsPanel from '../../../features/details/DetailsPanel.svelte';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { getSource } from '../../../state/queries/source';
  import { t } from '../../../words/catalogue.svelte';
  import FilteredPane from '../filters/FilteredPane.svelte';
  import { findItems } from '../found';
  import NothingFound from '../NothingFound.svelte';
  import PagedList from '../PagedList.svelte';
  import FoundCells from './FoundCells.svelte';
  import ItemRecord from './ItemRecord.svelte';

  const directions: { value: Direction | null; label: string }[] = $derived([
    { value: 'sent', label: t('history-sent') },
    { value: 'received', label: t('history-received') },
    { value: null, label: t('history-both') },
  ]);

  let { inquiry }: { inquiry: Inquiry } = $props();
  const source = getSource();
  const pages = findItems(source, () => inquiry.filter);

  const { view, direction, criteria } = $derived(inquiry);
  const progress = $derived.by(() => {
    if (criteria.recipient) return source.directory.userName(criteria.recipient);
    return direction === 'sent' ? t('history-who-has-it') : t('common-status');
  });

  // The newest match opens by itself, so that a search is all it takes to see who had a file.
  let shown = $state<number | null>(null);
  $effect(() => {
    if (pages.isCurrent) inquiry.selected ??= pages.rows?.[0]?.item.key ?? null;
    if (pages.isCurrent || inquiry.selected !== null) shown = inquiry.selected;
  });

  function takeFocusIfWanted(box: HTMLInputElement) {
    if (!inquiry.searchWanted) return;
    inquiry.searchWanted = false;
    box.focus();
    box.select();
  }

  function setDirection(chosen: Direction | null) {
    inquiry.direction = chosen;
    inquiry.selected = null;
  }
</script>

<FilteredPane {inquiry}>
  {#snippet lead()}
    <SearchBox
      label={t('history-search-items', { view })}
      bind:value={() => criteria.search ?? '', (search) => inquiry.narrow({ search })}
      {@attach takeFocusIfWanted}
    />
    <Select
      label={t('history-sent-or-received')}
      options={directions}
      bind:value={() => direction, setDirection}
    />
  {/snippet}
  <PagedList
    label={t('history-list-of-items', { direction: direction ?? 'all', view })}
    {pages}
    headings={[t('common-time'), view === 'files' ? t('history-file') : t('common-text'), progress]}
    keyOf={({ item }) => item.key}
    selected={shown}
    onselect={({ item }) => (inquiry.selected = item.key)}
    --columns="5rem minmax(0, 1fr) minmax(0, 1fr)"
  >
    {#snippet cells(found)}<FoundCells {found} />{/snippet}
    {#snippet empty()}
      <NothingFound
        {inquiry}
        icon={HistoryIcon}
        title={t('history-no-items', { view, direction: direction ?? 'all' })}
        text={t('history-each-one-is-kept-here')}
      />
    {/snippet}
  </PagedList>
</FilteredPane>

<!-- It stays while a search finds nothing, so that the box does not move under the typing. -->
{#if shown !== null || inquiry.isNarrowed}
  <DetailsPanel>
    {#if shown !== null}
      {#key `${shown} ${source.asOf}`}<ItemRecord {inquiry} key={shown} />{/key}
    {/if}
  </DetailsPanel>
{/if}
