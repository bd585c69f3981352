<!-- @component One message of the ladder, as an arrow between two lifelines. -->
<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Arrow } from '../../bridge/protocol';
  import { formatCount } from '../../format/quantity';
  import { plainLine } from '../../format/text';
  import { formatMillisecond, formatUtc } from '../../format/time';
  import { t } from '../../words/catalogue.svelte';

  let { arrow, lifelines }: { arrow: Arrow; lifelines: string[] } = $props();

  const from = $derived(lifelines.indexOf(arrow.from));
  const to = $derived(lifelines.indexOf(arrow.to));
  const title = $derived(plainLine(arrow.title));
  const summary = $derived(plainLine(arrow.summary));
</script>

<div class={['rung', arrow.protocol, { trouble: arrow.trouble }]} role="gridcell">
  <span class="end muted">{arrow.number}</span>
  <time class="muted" datetime={arrow.at} title={formatUtc(arrow.at)}
    >{formatMillisecond(arrow.at)}</time
  >
  <span class="protocol">{arrow.protocol.toUpperCase()}</span>
  <span class="lanes">
    {#each lifelines as name (name)}<span class="lifeline"></span>{/each}
    <span
      class={['arrow', to < from ? 'leftward' : 'rightward', { unsent: arrow.length === 0 }]}
      style:--first={Math.min(from, to)}
      style:--span={Math.max(1, Math.abs(to - from))}
    >
      <span class="visually-hidden"
        >{t('trace-from-to', { from: plainLine(arrow.from), to: plainLine(arrow.to) })}</span
      >
      {#if arrow.trouble}<TriangleAlert role="img" aria-label={t('trace-trouble')} />{/if}
      <bdi class="title truncate" {title}>{title}</bdi>
    </span>
  </span>
  <span class="truncate summary" title={summary}><bdi>{summary}</bdi></span>
  <span class="end muted">{arrow.length === 0 ? '–' : formatCount(arrow.length)}</span>
</div>

<style>
  .rung {
    --icon-size: 0.75rem;
    --stroke: var(--accent-ink);
    display: grid;
    grid-template-columns: var(--columns);
    align-items: center;
    gap: var(--space-3);
    height: var(--control-sm);
    padding: 0 var(--space-3) 0 var(--space-1);
    background: var(--row-ground);
    font-size: var(--text-sm);
    cursor: default;
  }

  .msrp {
    --stroke: var(--good-ink);
  }

  .http {
    --stroke: var(--third-ink);
  }

  .monp {
    --stroke: var(--fourth-ink);
  }

  .protocol {
    color: var(--stroke);
    font-size: var(--text-xs);
    font-weight: var(--weight-strong);
  }

  .trouble {
    box-shadow: inset 0.1875rem 0 var(--warn);
  }

  .trouble .arrow,
  .trouble .summary {
    --stroke: var(--warn);
    color: var(--warn-ink);
  }

  .end {
    font-variant-numeric: tabular-nums;
    text-align: end;
  }

  .lanes {
    position: relative;
    display: flex;
    justify-content: space-around;
    height: 100%;
  }

  .lifeline {
    border-left: 1px solid var(--line-strong);
  }

  .arrow {
    --lane: calc(100% / var(--lifelines));
    position: absolute;
    bottom: 0.25rem;
    left: calc((var(--first) + 0.5) * var(--lane));
    display: flex;
    align-items: center;
    gap: var(--space-1);
    width: calc(var(--span) * var(--lane));
    padding: 0 var(--space-3);
    border-bottom: 1px solid var(--stroke);
    font-weight: var(--weight-medium);
  }

  /* Among many lifelines an arrow is shorter than its title, which then runs on. */
  .title {
    flex: none;
    max-width: max(100%, 9rem);
  }

  .unsent {
    border-bottom-style: dashed;
  }

  .arrow::after {
    position: absolute;
    bottom: calc(-0.25rem - 0.5px);
    border: 0.25rem solid transparent;
    content: '';
  }

  .rightward::after {
    right: 0;
    border-right: 0;
    border-left: 0.5rem solid var(--stroke);
  }

  .leftward::after {
    left: 0;
    border-right: 0.5rem solid var(--stroke);
    border-left: 0;
  }
</style>
