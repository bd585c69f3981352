<!-- @component The share of the recipients that had an item, over the time since it was sent. A moment can be picked on it. -->
<script lang="ts">
  import type { Spread } from '../../../bridge/protocol';
  import { formatDelay, formatPercent } from '../../../format/quantity';
  import { formatExactly } from '../../../format/time';
  import { t } from '../../../words/catalogue.svelte';
  import { timeAxis } from './time-axis';

  /** The plot is drawn in a square of this side, and stretched to fit. */
  const SIDE = 100;
  const LEVELS = [100, 50, 0];

  /** A picked moment is a round time on the clock: the coarsest of these that leaves enough to pick from. */
  const GRAINS_MS = [60_000, 1000, 100];
  const FEWEST_STOPS = 20;
  const KEY_STEPS: Record<string, number> = {
    ArrowLeft: -1,
    ArrowDown: -1,
    ArrowRight: 1,
    ArrowUp: 1,
    PageDown: -10,
    PageUp: 10,
    Home: -Infinity,
    End: Infinity,
  };

  interface Props {
    spread: Spread;
    start: string;
    /** The moment in question, in RFC 3339. */
    by: string | null;
  }

  let { spread, start, by = $bindable() }: Props = $props();
  /** The axis that a moment was picked on, which must not shrink under the pointer. */
  let picked = $state.raw<{ by: string; end: number }>();
  /** The time under the pointer. */
  let probe = $state<number | null>(null);

  const { curve, expected, have, half_ms, most_ms, all_ms } = $derived(spread);
  const latest = $derived(curve.at(-1)?.after_ms ?? 0);
  const origin = $derived(Date.parse(start));
  const moment = $derived(by === null ? null : Math.max(Date.parse(by) - origin, 0));
  const axis = $derived(
    timeAxis(
      Math.max(have === 0 ? 50_000 : latest * 1.05, picked?.by === by ? picked.end : (moment ?? 0)),
    ),
  );
  const grain = $derived(GRAINS_MS.find((ms) => axis.end / ms >= FEWEST_STOPS) ?? 10);

  const x = (ms: number) => (ms / axis.end) * SIDE;
  const y = (count: number) => SIDE - (count / Math.max(expected, 1)) * SIDE;
  const haveAt = (ms: number) => curve.findLast(({ after_ms }) => after_ms <= ms)?.have ?? 0;

  const steps = $derived(curve.map((point) => `H${x(point.after_ms)}V${y(point.have)}`).join(''));
  const line = $derived(`M0 ${SIDE}${steps}H${SIDE}`);
  const marks = $derived(probe !== null ? [probe] : by === null ? [half_ms, most_ms, all_ms] : []);
  const summary = $derived(
    have === 0
      ? t('history-nobody-has-reported-having-it')
      : t('history-had-it-after', { have, expected, delay: formatDelay(latest / 1000) }),
  );

  function snapped(ms: number): number {
    const first = Math.ceil(origin / grain);
    const last = Math.floor(Math.min(origin + axis.end, Date.now()) / grain);
    return Math.max(Math.min(Math.round((origin + ms) / grain), last), first) * grain - origin;
  }

  function pick(ms: number) {
    picked = { by: new Date(origin + ms).toISOString(), end: axis.end };
    by = picked.by;
  }

  function follow(event: PointerEvent & { currentTarget: Element }) {
    const { clientX, currentTarget: plot, pointerId } = event;
    const { left, width } = plot.getBoundingClientRect();
    if (event.type === 'pointerdown' && event.button === 0) plot.setPointerCapture(pointerId);
    probe = snapped(((clientX - left) / width) * axis.end);
    if (plot.hasPointerCapture(pointerId)) pick(probe);
  }

  function step(event: KeyboardEvent) {
    const steps = KEY_STEPS[event.key];
    if (steps) pick(snapped((moment ?? axis.end) + steps * Math.max(grain, axis.end / 50)));
    else if (event.key === 'Delete' || event.key === 'Backspace') by = null;
    else return;
    probe = null;
    event.preventDefault();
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
        time: formatExactly(origin + probe),
      })}
    {/if}
  </p>
  <div
    class="plot"
    role="slider"
    tabindex="0"
    aria-label={t('history-share-that-had')}
    aria-valuemin={0}
    aria-valuemax={axis.end}
    aria-valuenow={moment ?? axis.end}
    aria-valuetext={by === null ? t('inquiry-no-moment') : formatExactly(by)}
    onpointerdown={follow}
    onpointermove={follow}
    onpointerleave={() => (probe = null)}
    onkeydown={step}
  >
    <svg aria-hidden="true">
      {#each LEVELS as level (level)}
        <line x2="100%" y1="{100 - level}%" y2="{100 - level}%" />
        {#if level > 0}<text class="level" x="-0.5em" y="{100 - level}%"
            >{formatPercent(level)}</text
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
      {#if moment !== null}
        <rect class="after" x="{x(moment)}%" width="{SIDE - x(moment)}%" height="100%" />
        <line class="moment" x1="{x(moment)}%" x2="{x(moment)}%" y1="-0.4em" y2="100%" />
        <circle class="moment" cx="{x(moment)}%" cy="{y(haveAt(moment))}%" r="0.4em" />
      {/if}
    </svg>
  </div>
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

  .plot {
    height: var(--curve-height, clamp(4.5rem, 10vh, 12rem));
    margin: 0 0 1.25rem 2.25rem;
    cursor: col-resize;
    touch-action: none;
    -webkit-user-select: none;
    user-select: none;
  }

  .plot > svg {
    display: block;
    width: 100%;
    height: 100%;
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

  .moment {
    stroke: var(--accent-ink);
    stroke-opacity: 1;
    stroke-width: 2;
  }

  .after {
    fill: var(--panel);
    fill-opacity: 0.55;
  }
</style>
