<!-- @component Every unit that was sent a file, those that lack most first, with the selected one's record. -->
<script lang="ts">
  import CircleDashed from '@lucide/svelte/icons/circle-dashed';
  import type { UserId } from '../../../bridge/protocol';
  import Avatar from '../../../controls/Avatar.svelte';
  import Loading from '../../../controls/Loading.svelte';
  import RowList from '../../../controls/RowList.svelte';
  import SearchBox from '../../../controls/SearchBox.svelte';
  import DetailsPanel from '../../../features/details/DetailsPanel.svelte';
  import StatusLabel from '../../../features/items/StatusLabel.svelte';
  import { byName } from '../../../state/directory';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { getSource } from '../../../state/queries/source';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { overviewOf } from '../answers.svelte';
  import FilteredPane from '../filters/FilteredPane.svelte';
  import NoUnits from './NoUnits.svelte';
  import UnitRecord from './UnitRecord.svelte';

  let { inquiry }: { inquiry: Inquiry } = $props();
  const source = getSource();
  const overview = overviewOf(source, () => inquiry.filter, { every_unit: true });
  const nameOf = (user: UserId) => source.directory.userName(user);
  const rows = $derived(
    (overview.value?.units ?? []).toSorted(
      (a, b) => b.lacks - a.lacks || byName(nameOf(a.user), nameOf(b.user)),
    ),
  );

  $effect(() => {
    const isListed = rows.some(({ user }) => user === inquiry.unit);
    if (overview.value && !isListed) inquiry.unit = rows[0]?.user ?? null;
  });
</script>

<FilteredPane {inquiry}>
  {#snippet lead()}<SearchBox
      label={t('history-find-unit')}
      bind:value={() => inquiry.unitSearch, (text) => (inquiry.unitSearch = text)}
    />{/snippet}
  {#if !overview.value || overview.problem}
    <Loading what="units" problem={overview.problem} onretry={overview.refresh} />
  {:else if rows.length === 0}
    <NoUnits {inquiry} />
  {:else}
    <RowList
      label={t('common-units')}
      {rows}
      keyOf={({ user }) => user}
      selected={inquiry.unit}
      onselect={({ user }) => (inquiry.unit = user)}
    >
      {#snippet children({ user, sent, lacks })}
        {@const name = nameOf(user)}
        <div role="gridcell">
          <Avatar kind="user" {name} --avatar-size="1.625rem" />
          <span class="name truncate" title={session.forTesters(user)}><bdi>{name}</bdi></span>
          {#if lacks > 0}
            {@const word = t('history-lacks-of-sent', { lacks, sent })}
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
