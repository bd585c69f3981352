<!-- @component Every unit, those that lack most first, with the selected one's record. -->
<script lang="ts">
  import CircleDashed from '@lucide/svelte/icons/circle-dashed';
  import UsersIcon from '@lucide/svelte/icons/users';
  import Avatar from '../../../controls/Avatar.svelte';
  import EmptyState from '../../../controls/EmptyState.svelte';
  import Loading from '../../../controls/Loading.svelte';
  import RowList from '../../../controls/RowList.svelte';
  import SearchBox from '../../../controls/SearchBox.svelte';
  import DetailsPanel from '../../../features/details/DetailsPanel.svelte';
  import { matcher } from '../../../format/text';
  import StatusLabel from '../../../features/items/StatusLabel.svelte';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { getSource } from '../../../state/queries/source';
  import { t } from '../../../words/catalogue.svelte';
  import { overviewOf } from '../answers.svelte';
  import FilteredPane from '../filters/FilteredPane.svelte';
  import UnitRecord from './UnitRecord.svelte';

  let { inquiry }: { inquiry: Inquiry } = $props();
  const source = getSource();
  const overview = overviewOf(source, () => inquiry.filter, { every_unit: true });
  let query = $state('');

  const lacking = $derived(
    new Map(
      overview.value?.units.filter(({ lacks }) => lacks > 0).map((unit) => [unit.user, unit]),
    ),
  );
  const rows = $derived.by(() => {
    const matches = matcher(query);
    const { directory, desk } = source;
    const others = directory.userIds.filter((id) => !lacking.has(id) && id !== desk?.view.user);
    return [...lacking.keys(), ...others].filter((id) => matches(directory.userName(id)));
  });

  $effect(() => {
    const { unit } = inquiry;
    if (overview.value && (unit === null || !rows.includes(unit))) inquiry.unit = rows[0] ?? null;
  });
</script>

<FilteredPane {inquiry}>
  {#snippet lead()}<SearchBox label={t('history-find-unit')} bind:value={query} />{/snippet}
  {#if !overview.value}
    <Loading what="units" problem={overview.problem} onretry={overview.refresh} />
  {:else if rows.length === 0}
    <EmptyState
      icon={UsersIcon}
      title={t('history-no-such-unit')}
      text={t('history-history-knows-nobody-by-that-name')}
    />
  {:else}
    <RowList
      label={t('common-units')}
      {rows}
      keyOf={(user) => user}
      selected={inquiry.unit}
      onselect={(user) => (inquiry.unit = user)}
    >
      {#snippet children(user)}
        {@const name = source.directory.userName(user)}
        {@const totals = lacking.get(user)}
        <div role="gridcell">
          <Avatar kind="user" {name} --avatar-size="1.625rem" />
          <span class="name truncate" title={user}><bdi>{name}</bdi></span>
          {#if totals}
            {@const word = t('history-lacks-of-sent', { lacks: totals.lacks, sent: totals.sent })}
            <StatusLabel look={{ word, icon: CircleDashed, tone: 'warn' }} />
          {/if}
        </div>
      {/snippet}
    </RowList>
  {/if}
</FilteredPane>

<DetailsPanel --details-width="62%">
  {#if inquiry.unit !== null}
    {@const user = inquiry.unit}
    {#key user}<UnitRecord {inquiry} {user} />{/key}
  {/if}
</DetailsPanel>

<style>
  div {
    display: flex;
    align-items: center;
    gap: var(--space-3);
    height: var(--row-height);
    padding: 0 var(--space-4);
    background: var(--row-ground);
    font-size: var(--text-md);
    cursor: pointer;
  }

  .name {
    flex: 1;
    font-weight: var(--weight-medium);
  }
</style>
