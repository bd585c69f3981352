<script lang="ts">
  import ChartColumn from '@lucide/svelte/icons/chart-column';
  import type { Overview } from '../../../bridge/protocol';
  import Loading from '../../../controls/Loading.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { formatCount } from '../../../format/quantity';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { getSource } from '../../../state/queries/source';
  import { t } from '../../../words/catalogue.svelte';
  import { describeProblem } from '../../../words/problems';
  import { overviewOf } from '../answers.svelte';
  import Figures, { type Figure } from '../Figures.svelte';
  import FilteredPane from '../filters/FilteredPane.svelte';
  import NothingFound from '../NothingFound.svelte';
  import BarList, { type Bar } from './BarList.svelte';
  import ChartCard from './ChartCard.svelte';
  import DayChart from './DayChart.svelte';
  import Stack from './Stack.svelte';
  import { describeTotals, formatShare, partsOf, partWords, periodLength, sum } from './totals';

  let { inquiry }: { inquiry: Inquiry } = $props();
  const source = getSource();
  const overview = overviewOf(source, () => inquiry.filter);

  function headline({ days }: Overview): Figure[] {
    const totals = sum(days);
    const { downloaded, rejected, missing } = partsOf(totals);
    const note = t('history-downloaded-of-expected', { downloaded, expected: totals.expected });
    return [
      { name: t('history-files-sent'), value: formatCount(totals.files) },
      { name: t('common-downloaded'), value: formatShare(totals), note },
      { name: t('common-rejected'), value: formatCount(rejected) },
      { name: t('history-no-download-reported'), value: formatCount(missing) },
    ];
  }

  function groupBar({ group, to_several, totals }: Overview['groups'][number]): Bar {
    const rest = to_several ? t('history-to-several') : t('history-one-to');
    return {
      name: group === null ? rest : source.directory.groupName(group),
      parts: partsOf(totals),
      words: describeTotals(totals),
      onpick: group === null ? undefined : () => inquiry.drillDown({ group }),
    };
  }

  function unitBar({ user, sent, lacks }: Overview['units'][number]): Bar {
    return {
      name: source.directory.userName(user),
      parts: { missing: lacks },
      words: t('history-lacks-of-count-files', { lacks, count: sent }),
      onpick: () => inquiry.drillDown({ recipient: user, lacking: true }),
    };
  }
</script>

<FilteredPane {inquiry}>
  {#if !overview.value}
    <Loading what="overview" problem={overview.problem} onretry={overview.refresh} />
  {:else if overview.value.days.length === 0}
    <NothingFound
      {inquiry}
      icon={ChartColumn}
      title={t('history-nothing-to-chart-yet')}
      text={t('history-sent-files-that-asked')}
    />
  {:else}
    {@const { days, groups, units } = overview.value}
    <div class="overview">
      <Warning message={describeProblem(overview.problem)} />
      <Figures label={t('common-totals')} figures={headline(overview.value)} />
      <ChartCard title={t('history-downloads-by-day', { days: periodLength(days) })}>
        {#snippet aside()}
          <ul class="legend caption">
            {#each partWords() as { part, word } (part)}
              <li><Stack parts={{ [part]: 1 }} full={1} --stack-width="0.625rem" />{word}</li>
            {/each}
          </ul>
        {/snippet}
        <DayChart {days} onpick={({ from, to }) => inquiry.drillDown({ from, to })} />
      </ChartCard>
      <div class="pair">
        <ChartCard title={t('history-by-group')}>
          <BarList
            bars={groups.map(groupBar)}
            full={Math.max(...groups.map(({ totals }) => totals.expected))}
          />
        </ChartCard>
        <ChartCard title={t('history-units-that-most-often-lack-file')}>
          {#if units.length === 0}
            <p class="caption">{t('history-every-unit-has-file')}</p>
          {:else}
            <BarList
              bars={units.map(unitBar)}
              full={Math.max(...units.map(({ lacks }) => lacks))}
              --stack-missing="var(--warn)"
            />
          {/if}
        </ChartCard>
      </div>
      <p class="caption">
        {t('history-counts-only-files')}
      </p>
    </div>
  {/if}
</FilteredPane>

<style>
  .overview {
    display: grid;
    flex: 1;
    align-content: start;
    gap: var(--space-3);
    padding: var(--space-3) var(--space-4);
    overflow: hidden auto;
    background: var(--panel);
  }

  .pair {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-3);
  }

  .legend,
  .legend li {
    display: flex;
    align-items: center;
    gap: var(--space-1);
  }

  .legend {
    gap: var(--space-4);
  }
</style>
