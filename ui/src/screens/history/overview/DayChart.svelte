<!-- @component A column for each day, as high as the downloads that were expected. -->
<script lang="ts">
  import type { Overview } from '../../../bridge/protocol';
  import { noonOf } from '../../../format/day';
  import { formatCount } from '../../../format/quantity';
  import { formatShortDate } from '../../../format/time';
  import Stack from './Stack.svelte';
  import { describeTotals, formatShare, partsOf, periodsOf, type Period } from './totals';

  const MOST_LABELS = 16;

  let { days, onpick }: { days: Overview['days']; onpick: (period: Period) => void } = $props();

  const periods = $derived(periodsOf(days));
  const most = $derived(Math.max(...periods.map(({ totals }) => totals.expected)));
  /** Even, so that the middle line is a whole number too. */
  const top = $derived.by(() => {
    const step = 2 * 10 ** Math.max(0, Math.floor(Math.log10(Math.max(most, 1) / 4)));
    return Math.max(Math.ceil(most / step), 1) * step;
  });
  const labelEvery = $derived(Math.ceil(periods.length / MOST_LABELS));
</script>

<div class="chart figures">
  <svg aria-hidden="true">
    {#each [0, 50, 100] as level (level)}
      <line x2="100%" y1="{100 - level}%" y2="{100 - level}%" />
      <text x="-0.6em" y="{100 - level}%">{formatCount((top * level) / 100)}</text>
    {/each}
  </svg>
  {#each periods as period, index (period.from)}
    {@const { name, totals, from } = period}
    {@const words = `${name}: ${describeTotals(totals)}`}
    <div class="column">
      {#if totals.files > 0}
        <button type="button" aria-label={words} title={words} onclick={() => onpick(period)}>
          <Stack upright parts={partsOf(totals)} full={top} --stack-height="100%" />
          <span class="share" style:bottom="{(totals.expected / top) * 100}%">
            {formatShare(totals)}
          </span>
        </button>
      {/if}
      {#if (periods.length - 1 - index) % labelEvery === 0}
        <span class="day" aria-hidden="true">{formatShortDate(noonOf(from))}</span>
      {/if}
    </div>
  {/each}
</div>

<style>
  .chart {
    position: relative;
    display: flex;
    height: clamp(7rem, 19vh, 20rem);
    margin: var(--space-6) 0 var(--space-6) 3rem;
    color: var(--ink-muted);
    font-size: var(--text-xs);
  }

  svg {
    position: absolute;
    width: 100%;
    height: 100%;
    overflow: visible;
  }

  line {
    stroke: var(--line);
  }

  text {
    fill: currentcolor;
    dominant-baseline: central;
    text-anchor: end;
  }

  .column {
    position: relative;
    flex: 1;
    min-width: 0;
  }

  button {
    --stack-width: min(64%, 3rem);
    display: flex;
    justify-content: center;
    width: 100%;
    height: 100%;
    border-radius: var(--radius-sm);
  }

  button:hover {
    background: var(--hover);
  }

  .share,
  .day {
    position: absolute;
    left: 50%;
    translate: -50%;
    white-space: nowrap;
  }

  .share {
    margin-bottom: var(--space-half);
    padding-inline: var(--space-half);
    border-radius: var(--radius-sm);
    background: var(--surface);
    line-height: 1.2;
    color: var(--ink);
    font-weight: var(--weight-medium);
  }

  .day {
    top: calc(100% + var(--space-1));
  }
</style>
