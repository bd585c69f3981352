<!-- @component Shows an area over the map. While `drawing`, a drag sets it, or a button takes all that is in sight. -->
<script lang="ts">
  import type { Point } from '../../bridge/transport';
  import Button from '../../controls/Button.svelte';
  import type { Area } from '../../state/board.svelte';
  import { t } from '../../words/catalogue.svelte';
  import type { Viewport } from './plot';

  /** In pixels. Anything smaller was a click. */
  const LEAST_DRAG = 6;

  interface Props {
    viewport: Viewport;
    area: Area | null;
    drawing: boolean;
    ondrawn: (area: Area) => void;
  }

  let { viewport, area, drawing, ondrawn }: Props = $props();
  let drag = $state.raw<{ from: Point; to: Point } | null>(null);

  const shown = $derived(drawing ? drag && between(drag.from, drag.to) : area);
  const pointAt = ({ offsetX: x, offsetY: y }: PointerEvent) => ({ x, y });

  function between(from: Point, to: Point): Area {
    const first = viewport.positionAt({ x: Math.min(from.x, to.x), y: Math.min(from.y, to.y) });
    const last = viewport.positionAt({ x: Math.max(from.x, to.x), y: Math.max(from.y, to.y) });
    return {
      north: first.latitude,
      west: first.longitude,
      south: last.latitude,
      east: last.longitude,
    };
  }

  function begin(event: PointerEvent & { currentTarget: Element }) {
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    drag = { from: pointAt(event), to: pointAt(event) };
  }

  function finish() {
    if (!drag) return;
    const { from, to } = drag;
    drag = null;
    if (Math.hypot(to.x - from.x, to.y - from.y) >= LEAST_DRAG) ondrawn(between(from, to));
  }

  function takeAllInSight() {
    const { north, south, east, west } = viewport;
    ondrawn({ north, south, east, west });
  }
</script>

<svg
  class={{ drawing }}
  aria-hidden="true"
  onpointerdown={begin}
  onpointermove={(event) => (drag &&= { ...drag, to: pointAt(event) })}
  onpointerup={finish}
  onlostpointercapture={() => (drag = null)}
>
  {#if shown}
    {@const { x, y } = viewport.pointOf({ latitude: shown.north, longitude: shown.west })}
    {@const far = viewport.pointOf({ latitude: shown.south, longitude: shown.east })}
    <rect {x} {y} width={far.x - x} height={far.y - y} />
  {/if}
</svg>
{#if drawing}
  <div class="floating cluster">
    <span>{t('units-drag-over-map')}</span>
    <Button small onclick={takeAllInSight} {@attach (button) => button.focus()}
      >{t('units-take-all-in-sight')}</Button
    >
  </div>
{/if}

<style>
  svg {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    pointer-events: none;
  }

  .drawing {
    cursor: crosshair;
    pointer-events: auto;
    touch-action: none;
  }

  rect {
    fill: color-mix(in srgb, var(--accent) 12%, transparent);
    pointer-events: none;
    stroke: var(--accent-ink);
    stroke-width: 2;
  }

  div {
    bottom: var(--space-8);
    left: 50%;
    justify-content: center;
    width: max-content;
    max-width: 90%;
    padding: var(--space-1) var(--space-1) var(--space-1) var(--space-3);
    background: var(--raised);
    font-size: var(--text-sm);
    translate: -50%;
  }
</style>
