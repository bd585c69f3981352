<!-- @component How fast an item spread: its curve, and the time to half, to 95% and to all. -->
<script lang="ts">
  import { ask } from '../../../bridge';
  import type { Item } from '../../../bridge/protocol';
  import Warning from '../../../controls/Warning.svelte';
  import { formatDelay, formatPercent } from '../../../format/quantity';
  import { LiveQuery } from '../../../state/queries/live-query';
  import { getSource } from '../../../state/queries/source';
  import { t } from '../../../words/catalogue.svelte';
  import { describeProblem } from '../../../words/problems';
  import Figures, { type Figure } from '../Figures.svelte';
  import Curve from './Curve.svelte';

  let { item }: { item: Item } = $props();
  const { scope } = getSource();

  const spread = new LiveQuery(
    () => ask({ command: 'spread', item: item.key, scope }),
    ({ key }) => key === item.key,
  );

  function milestone(name: string, ms: number | null): Figure {
    return {
      name,
      value: ms === null ? t('history-not-reached') : formatDelay(ms / 1000),
      warn: ms === null,
    };
  }
</script>

<div class="spread">
  {#if spread.value}
    {@const { half_ms, most_ms, all_ms } = spread.value}
    <Curve spread={spread.value} start={item.sent_at ?? item.at} />
    <Figures
      label={t('history-time-until-they-had-it')}
      figures={[
        milestone(t('history-half'), half_ms),
        milestone(formatPercent(95), most_ms),
        milestone(t('common-all'), all_ms),
      ]}
      --figure-size="var(--text-md)"
    />
  {:else}
    <Warning message={describeProblem(spread.problem)} />
  {/if}
</div>

<style>
  .spread {
    display: grid;
    flex: 1.3 1 17rem;
    gap: var(--space-1);
    min-width: 0;
    min-height: 9.75rem;
  }
</style>
