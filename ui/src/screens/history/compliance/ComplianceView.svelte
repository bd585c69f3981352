<!-- @component How often each group and each unit had its files within a target time. -->
<script lang="ts">
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import { ask } from '../../../bridge';
  import type { GroupId, Punctuality, UnitCompliance } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import Loading from '../../../controls/Loading.svelte';
  import SearchBox from '../../../controls/SearchBox.svelte';
  import { formatCount, formatDuration, formatPercent } from '../../../format/quantity';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { Query } from '../../../state/queries/query.svelte';
  import { getSource } from '../../../state/queries/source';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import ColumnList from '../ColumnList.svelte';
  import FilteredPane from '../filters/FilteredPane.svelte';
  import { barOf } from '../inquiry/timeliness';
  import Stack from '../overview/Stack.svelte';
  import NoUnits from '../units/NoUnits.svelte';

  const REST_MS = 300;
  /** With a point or a comma. Three digits after either could be thousands. */
  const MINUTES = /\s*\d{1,5}([.,]\d{1,2})?\s*/;

  let { inquiry }: { inquiry: Inquiry } = $props();
  const source = getSource();
  let cursor = $state<string | null>(null);

  // It reads every row of the span, so it follows neither events nor polls.
  const question = $derived({
    command: 'compliance',
    filter: inquiry.filter,
    scope: source.scope,
  } as const);
  const query = new Query(() => ask(question), REST_MS);
  $effect(() => {
    void question;
    void query.refresh();
  });

  const months = $derived([
    { month: 'this month', name: t('history-this-month') },
    { month: 'last month', name: t('history-last-month') },
  ]);
  const counts = $derived([
    t('inquiry-in-time'),
    t('inquiry-late'),
    t('inquiry-never'),
    t('history-sent'),
  ]);

  const share = ({ in_time, sent }: Punctuality) => in_time / Math.max(sent, 1);
  const worstFirst = <Row extends { files: Punctuality }>(rows: Row[]) =>
    rows.toSorted((a, b) => share(a.files) - share(b.files) || b.files.never - a.files.never);
  const nameOf = (group: GroupId | null) =>
    group === null ? t('inquiry-no-group') : source.directory.groupName(group);
  const keyOf = ({ unit, group }: UnitCompliance) => `${unit} ${group}`;

  function setTarget({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    if (!input.reportValidity()) return;
    inquiry.within = Math.round(Number(input.value.replace(',', '.')) * 60);
  }
</script>

{#snippet cells(files: Punctuality)}
  {@const { in_time, late, never, sent } = files}
  <div class="flex-row figures" role="gridcell">
    <strong>{formatPercent(Math.floor((in_time * 100) / Math.max(sent, 1)))}</strong>
    <div class="fill"><Stack parts={barOf(files)} full={sent} /></div>
  </div>
  {#each [in_time, late, never, sent] as count, index (index)}
    <div class={['figures', { muted: count === 0 }]} role="gridcell">{formatCount(count)}</div>
  {/each}
{/snippet}

<FilteredPane {inquiry}>
  {#snippet lead()}
    <SearchBox
      label={t('history-find-unit')}
      bind:value={() => inquiry.unitSearch, (text) => (inquiry.unitSearch = text)}
    />
    <label class="flex-row">
      {t('inquiry-target-in-minutes')}
      <input
        class="input"
        inputmode="decimal"
        required
        pattern={MINUTES.source}
        value={Number((inquiry.within / 60).toFixed(2))}
        onchange={setTarget}
      />
    </label>
    {#each months as { month, name } (month)}
      {@const isShown = question.filter.from === month && question.filter.to === month}
      <Button aria-pressed={isShown} onclick={() => inquiry.narrow({ from: month, to: month })}
        >{name}</Button
      >
    {/each}
    <Button variant="quiet" icon={RefreshCw} label={t('common-refresh')} onclick={query.refresh} />
  {/snippet}
  {#if !query.value || query.problem}
    <Loading what="history" problem={query.problem} onretry={query.refresh} />
  {:else if query.value.units.length === 0}
    <NoUnits {inquiry} />
  {:else}
    {@const { groups, units, within_seconds } = query.value}
    {@const target =
      within_seconds % 60
        ? formatDuration(within_seconds)
        : t('common-minutes', { minutes: within_seconds / 60 })}
    {@const within = t('inquiry-within', { target })}
    <div class="tables flex-column fill">
      <div class="groups flex-column" style:--rows={groups.length}>
        <ColumnList
          label={t('history-by-group')}
          headings={[t('common-group'), t('common-units'), within, ...counts]}
          rows={worstFirst(groups)}
          keyOf={({ group }) => group ?? ''}
          selected={cursor}
          onselect={({ group }) => (cursor = group ?? '')}
          onactivate={({ group }) => inquiry.narrow({ group })}
        >
          {#snippet children({ group, units, files })}
            <div class="truncate medium" role="gridcell"><bdi>{nameOf(group)}</bdi></div>
            <div class="figures" role="gridcell">{formatCount(units)}</div>
            {@render cells(files)}
          {/snippet}
        </ColumnList>
      </div>
      <ColumnList
        label={t('inquiry-by-unit')}
        headings={[t('details-unit'), t('common-group'), within, ...counts]}
        rows={worstFirst(units)}
        {keyOf}
        selected={cursor}
        onselect={(row) => (cursor = keyOf(row))}
        onactivate={({ unit }) =>
          inquiry.drillDown({
            from: question.filter.from,
            to: question.filter.to,
            group: null,
            recipient: unit,
          })}
      >
        {#snippet children({ unit, group, files })}
          <div class="truncate" role="gridcell" title={session.forTesters(unit)}>
            <bdi class="medium">{source.directory.userName(unit)}</bdi>
            {#if session.testerTools}<bdi class="caption">{unit}</bdi>{/if}
          </div>
          <div class="truncate" role="gridcell"><bdi>{nameOf(group)}</bdi></div>
          {@render cells(files)}
        {/snippet}
      </ColumnList>
      <p class="caption rule-above">{t('inquiry-unit-counts-in-each-group')}</p>
    </div>
  {/if}
</FilteredPane>

<style>
  .tables {
    --columns: minmax(0, 3fr) minmax(0, 1.2fr) minmax(0, 3fr) repeat(4, 5rem);
  }

  .groups {
    flex: none;
    height: min(35%, calc((var(--rows) + 1) * 2.125rem + var(--space-2)));
    border-bottom: var(--space-2) solid var(--canvas);
  }

  label {
    font-size: var(--text-md);
    white-space: nowrap;
  }

  input {
    width: 4.5rem;
  }

  strong {
    width: 2.75rem;
  }

  .fill:not(.tables) {
    margin-right: var(--space-6);
  }

  bdi.caption {
    margin-left: var(--space-1);
  }

  p {
    padding: var(--space-2) var(--space-4);
  }
</style>
