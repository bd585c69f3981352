<!-- @component How fast an item spread: its curve, and the time to half, to 95% and to all, or who had it by a moment. -->
<script lang="ts">
  import XIcon from '@lucide/svelte/icons/x';
  import { ask } from '../../../bridge';
  import type { Item } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import { keepingPlace } from '../../../controls/keep-place';
  import Warning from '../../../controls/Warning.svelte';
  import { formatDelay, formatPercent } from '../../../format/quantity';
  import { LiveQuery } from '../../../state/queries/live-query';
  import { getSource } from '../../../state/queries/source';
  import { t } from '../../../words/catalogue.svelte';
  import { describeProblem } from '../../../words/problems';
  import Figures, { type Figure } from '../Figures.svelte';
  import ByMoment from './ByMoment.svelte';
  import Curve from './Curve.svelte';

  let { item, by = $bindable() }: { item: Item; by: string | null } = $props();
  const { scope, asOf } = getSource();

  const spread = new LiveQuery(
    () => ask({ command: 'spread', item: item.key, as_of: asOf, scope }),
    ({ key }) => key === item.key,
  );

  function milestone(name: string, ms: number | null): Figure {
    return {
      name,
      value: ms === null ? t('history-not-reached') : formatDelay(ms / 1000),
      warn: ms === null && !item.recalled_at,
    };
  }
</script>

<div class="spread">
  {#if spread.value}
    {@const { half_ms, most_ms, all_ms } = spread.value}
    <Curve spread={spread.value} start={item.sent_at ?? item.at} bind:by />
    {#if by !== null && item.sent_at}
      <div class="flex-row gap-1">
        <ByMoment {item} {by} />
        <Button
          small
          variant="quiet"
          icon={XIcon}
          label={t('inquiry-clear-moment')}
          onclick={keepingPlace(() => (by = null))}
        />
      </div>
    {:else}
      <Figures
        label={t('history-time-until-they-had-it')}
        figures={[
          milestone(t('history-half'), half_ms),
          milestone(formatPercent(95), most_ms),
          milestone(t('common-all'), all_ms),
        ]}
      />
    {/if}
  {:else}
    <Warning message={describeProblem(spread.problem)} />
  {/if}
</div>

<style>
  .spread {
    --figure-size: var(--text-md);
    display: grid;
    flex: 1.3 1 17rem;
    gap: var(--space-1);
    min-width: 0;
    min-height: 9.75rem;
  }
</style>
