<script lang="ts">
  import type { AlarmId } from '../../bridge/protocol';
  import Time from '../../controls/Time.svelte';
  import Unauthenticated from '../../features/off-network/Unauthenticated.svelte';
  import { formatPosition } from './degrees';
  import type { Side } from './labels';
  import { isUrgent, type Pin } from './pins';
  import type { Plot } from './plot';

  const TRIANGLE = 'M12 2 23 21H1Z';
  const CIRCLE = 'M6 12a6 6 0 1 0 12 0 6 6 0 1 0-12 0Z';
  const SHAPES = {
    emergency: TRIANGLE,
    inactive: TRIANGLE,
    'imminent-peril': 'M8 2.5h8L21.5 8v8L16 21.5H8L2.5 16V8Z',
    unit: CIRCLE,
    absent: `${CIRCLE}M9 12a3 3 0 1 1 6 0 3 3 0 1 1-6 0Z`,
    desk: 'M6 6h12v12H6Z',
  };

  interface Props {
    plot: Plot;
    pin: Pin;
    selected: boolean;
    /** Undefined out of sight, where the keyboard passes over the pin. */
    side: Side | undefined;
    onselect: (id: AlarmId) => void;
  }

  let { plot, pin, selected, side, onselect }: Props = $props();
  const { kind, name, note, alarm, at, position } = $derived(pin);
  const rank = $derived(selected ? 3 : isUrgent(pin) ? 2 : alarm === null ? 0 : 1);

  function mark(element: HTMLElement) {
    const marker = plot.mark(element);
    $effect(() => marker.place(position, rank));
    return () => marker.remove();
  }
</script>

{#snippet face()}
  <svg viewBox="0 0 24 24" aria-hidden="true">
    <path class="shape" d={SHAPES[kind]} />
    {#if isUrgent(pin)}<path class="mark" d="M12 8.5v4m0 4v.01" />{/if}
  </svg>
  <span class="label">
    <bdi class="truncate">{name}</bdi>
    {#if note}<bdi class="note truncate">{note}</bdi>{/if}
    {#if pin.offNetwork}<Unauthenticated />{/if}
    {#if at}<span class="note"><Time {at} /></span>{/if}
  </span>
{/snippet}

<!-- Leaflet takes the inner element away, so the outer one keeps its place for Svelte. -->
<div hidden>
  <div {@attach mark}>
    {#if alarm === null}
      <div class={['pin', kind, side, { selected }]} title={formatPosition(position)}>
        {@render face()}
      </div>
    {:else}
      <button
        type="button"
        class={['pin', kind, side, { selected }]}
        title={formatPosition(position)}
        tabindex={side ? 0 : -1}
        aria-pressed={selected}
        onclick={() => onselect(alarm)}
      >
        {@render face()}
      </button>
    {/if}
  </div>
</div>

<style>
  .pin {
    --size: 1.5rem;
    position: absolute;
    top: calc(var(--size) / -2);
    left: calc(var(--size) / -2);
    display: flex;
    align-items: center;
    width: max-content;
    height: var(--size);
    border-radius: var(--radius-sm);
    pointer-events: auto;
  }

  .left {
    right: calc(var(--size) / -2);
    left: auto;
    flex-direction: row-reverse;
  }

  .none:not(:hover, :focus-visible, .selected) .label {
    position: absolute;
    left: 100%;
    opacity: 0;
    pointer-events: none;
  }

  button.pin {
    --size: 1.75rem;
    gap: var(--space-half);
  }

  svg {
    flex: none;
    width: var(--size);
    height: var(--size);
    overflow: visible;
    stroke-linecap: round;
    stroke-linejoin: round;
  }

  .shape {
    fill: var(--fill);
    stroke: var(--surface);
    stroke-width: 3;
    paint-order: stroke;
  }

  .mark {
    stroke: var(--on-fill);
    stroke-width: 2.2;
  }

  .label {
    display: flex;
    gap: var(--space-1);
    max-width: 16rem;
    padding: 0 var(--space-1);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-sm);
    background: var(--raised);
    color: var(--ink);
    font-size: var(--text-xs);
    font-weight: var(--weight-medium);
    white-space: nowrap;
  }

  .note {
    flex: none;
    max-width: 8rem;
    color: var(--ink-muted);
    font-weight: normal;
  }

  .unit {
    --fill: var(--accent);
  }

  .desk {
    --fill: var(--ink);
  }

  .absent,
  .inactive {
    --fill: var(--idle);
  }

  .emergency {
    --fill: var(--emergency-loud);
    --on-fill: var(--on-emergency);
  }

  .imminent-peril {
    --fill: var(--peril-loud);
    --on-fill: var(--on-peril);
  }

  :is(.emergency, .imminent-peril) .label {
    padding: var(--space-half) var(--space-2);
    border-color: var(--fill);
    background: var(--fill);
    color: var(--on-fill);
    font-size: var(--text-sm);
    font-weight: var(--weight-strong);
  }

  :is(.emergency, .imminent-peril) .note {
    color: inherit;
  }

  .selected::before {
    position: absolute;
    z-index: -1;
    width: calc(var(--size) * 2);
    height: calc(var(--size) * 2);
    margin: 0 calc(var(--size) / -2);
    border: 2px solid var(--fill);
    border-radius: var(--radius-full);
    background: color-mix(in srgb, var(--fill) 18%, transparent);
    content: '';
    pointer-events: none;
  }
</style>
