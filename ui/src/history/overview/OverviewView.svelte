<script lang="ts">
  import ChartColumn from '@lucide/svelte/icons/chart-column';
  import type { Overview } from '../../bridge/protocol';
  import Loading from '../../controls/Loading.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { countOf, formatCount } from '../../format/quantity';
  import type { Inquiry } from '../../state/inquiry.svelte';
  import { getSource } from '../../state/source';
  import { overviewOf } from '../answers.svelte';
  import Figures, { type Figure } from '../Figures.svelte';
  import FilteredPane from '../filters/FilteredPane.svelte';
  import NothingFound from '../NothingFound.svelte';
  import BarList, { type Bar } from './BarList.svelte';
  import Card from './Card.svelte';
  import DayChart from './DayChart.svelte';
  import Stack from './Stack.svelte';
  import { describeTotals, formatShare, PARTS, partsOf, sum } from './totals';

  let { inquiry }: { inquiry: Inquiry } = $props();
  const source = getSource();
  const overview = overviewOf(source, () => inquiry.filter);

  function headline({ days }: Overview): Figure[] {
    const totals = sum(days);
    const { downloaded, rejected, missing } = partsOf(totals);
    const note = `${formatCount(downloaded)} of ${formatCount(totals.expected)}`;
    return [
      { name: 'Files sent', value: formatCount(totals.files) },
      { name: 'Downloaded', value: formatShare(totals), note },
      { name: 'Rejected', value: formatCount(rejected) },
      { name: 'No download reported', value: formatCount(missing) },
    ];
  }

  function groupBar({ group, totals }: Overview['groups'][number]): Bar {
    return {
      name: group === null ? 'One-to-one' : source.directory.groupName(group),
      parts: partsOf(totals),
      words: describeTotals(totals),
      onpick: group === null ? undefined : () => inquiry.drillDown({ group }),
    };
  }

  function unitBar({ user, sent, lacks }: Overview['units'][number]): Bar {
    return {
      name: source.directory.userName(user),
      parts: { missing: lacks },
      words: `Lacks ${formatCount(lacks)} of ${countOf(sent, 'file')}`,
      onpick: () => inquiry.drillDown({ recipient: user, lacking: true }),
    };
  }
</script>

<FilteredPane {inquiry}>
  {#if !overview.value}
    <Loading what="the overview" problem={overview.problem} onretry={overview.refresh} />
  {:else if overview.value.days.length === 0}
    <NothingFound
      {inquiry}
      icon={ChartColumn}
      title="Nothing to chart yet"
      text="Sent files that asked for download reports are counted here, by day, group and unit."
    />
  {:else}
    {@const { days, groups, units } = overview.value}
    <div class="overview">
      <Warning message={overview.problem?.message} />
      <Figures label="Totals" figures={headline(overview.value)} />
      <Card title="Downloads by day">
        {#snippet aside()}
          <ul class="legend caption">
            {#each PARTS as { part, word } (part)}
              <li><Stack parts={{ [part]: 1 }} full={1} --stack-width="0.625rem" />{word}</li>
            {/each}
          </ul>
        {/snippet}
        <DayChart {days} onpick={({ from, to }) => inquiry.drillDown({ from, to })} />
      </Card>
      <div class="pair">
        <Card title="By group">
          <BarList
            bars={groups.map(groupBar)}
            full={Math.max(...groups.map(({ totals }) => totals.expected))}
          />
        </Card>
        <Card title="Units that most often lack a file">
          {#if units.length === 0}
            <p class="caption">Every unit has every file that it was sent.</p>
          {:else}
            <BarList
              bars={units.map(unitBar)}
              full={Math.max(...units.map(({ lacks }) => lacks))}
              --stack-missing="var(--warn)"
            />
          {/if}
        </Card>
      </div>
      <p class="caption">
        Counts whole days, and only files that asked for reports. Choose a bar to list its files.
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
