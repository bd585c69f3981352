<!-- @component The share of the recipients that had an item, over the time since it was sent. -->
<script lang="ts">
  import type { Spread } from '../../../bridge/protocol';
  import { formatDelay, formatPercent } from '../../../format/quantity';
  import { formatSecond } from '../../../format/time';
  import { t } from '../../../words/catalogue.svelte';
  import { timeAxis } from './time-axis';

  /** The plot is drawn in a square of this side, and stretched to fit. */
  const SIDE = 100;
  const LEVELS = [100, 50, 0];

  let { spread, start }: { spread: Spread; start: string } = $props();
  /** The time under the pointer. */
  let probe = $state<number | null>(null);

  const { curve, expected, have, half_ms, most_ms, all_ms } = $derived(spread);
  const latest = $derived(curve.at(-1)?.after_ms ?? 0);
  const axis = $derived(timeAxis(have === 0 ? 50_000 : latest));

  const x = (ms: number) => (ms / axis.end) * SIDE;
  const y = (count: number) => SIDE - (count / Math.max(expected, 1)) * SIDE;
  const haveAt = (ms: number) => curve.findLast(({ after_ms }) => after_ms <= ms)?.have ?? 0;

  const steps = $derived(curve.map((point) => `H${x(point.after_ms)}V${y(point.have)}`).join(''));
  const line = $derived(`M0 ${SIDE}${steps}H${SIDE}`);
  const marks = $derived(probe === null ? [half_ms, most_ms, all_ms] : [probe]);
  const summary = $derived(
    have === 0
      ? t('history-nobody-has-reported-having-it')
      : t('history-had-it-after', { have, expected, delay: formatDelay(latest / 1000) }),
  );

  function follow({ clientX, currentTarget }: PointerEvent & { currentTarget: Element }) {
    const { left, width } = currentTarget.getBoundingClientRect();
    probe = Math.min(Math.max((clientX - left) / width, 0), 1) * axis.end;
  }
</script>

<div class="curve figures">
  <p class="caption truncate">
    {#if probe === null}
      {summary}
    {:else}
      {t('history-had-it-at', {
        have: haveAt(probe),
        expected,
        time: formatSecond(Date.parse(start) + probe),
      })}
    {/if}
  </p>
  <svg
    role="img"
    aria-label={t('history-share-that-had')}
    onpointermove={follow}
    onpointerleave={() => (probe = null)}
  >
    {#each LEVELS as level (level)}
      <line x2="100%" y1="{100 - level}%" y2="{100 - level}%" />
      {#if level > 0}<text class="level" x="-0.5em" y="{100 - level}%">{formatPercent(level)}</text
        >{/if}
    {/each}
    {#each axis.ticks as { ms, label } (ms)}
      <text class={['tick', { last: ms === axis.end }]} x="{x(ms)}%" y="100%" dy="1.3em">
        {label}
      </text>
    {/each}
    <svg viewBox="0 0 {SIDE} {SIDE}" preserveAspectRatio="none">
      <path class="area" d="{line}V{SIDE}Z" />
      <path class="line" d={line} />
    </svg>
    {#each marks.filter((ms) => ms !== null) as ms, index (index)}
      <line class="drop" x1="{x(ms)}%" x2="{x(ms)}%" y1="{y(haveAt(ms))}%" y2="100%" />
      <circle cx="{x(ms)}%" cy="{y(haveAt(ms))}%" r="0.3em" />
    {/each}
  </svg>
</div>

<style>
  .curve {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-3);
  }

  svg {
    overflow: visible;
    font-size: var(--text-xs);
  }

  .curve > svg {
    width: calc(100% - 2.25rem);
    height: clamp(4.5rem, 10vh, 12rem);
    margin: 0 0 1.25rem 2.25rem;
  }

  line {
    stroke: var(--line-strong);
    stroke-opacity: 0.6;
  }

  text {
    fill: var(--ink-muted);
  }

  .level {
    dominant-baseline: central;
    text-anchor: end;
  }

  .tick {
    text-anchor: middle;
  }

  .last {
    text-anchor: end;
  }

  .area {
    fill: var(--good);
    fill-opacity: 0.16;
  }

  .line {
    fill: none;
    stroke: var(--good);
    stroke-linejoin: round;
    stroke-width: 2;
    vector-effect: non-scaling-stroke;
  }

  .drop {
    stroke: var(--good);
    stroke-dasharray: 2 3;
    stroke-opacity: 1;
  }

  circle {
    fill: var(--panel);
    stroke: var(--good);
    stroke-width: 2;
  }
</style>
