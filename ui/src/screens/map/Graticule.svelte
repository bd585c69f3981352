<!--
  @component
  Lines of latitude and longitude. They lie under the map, so they show wherever a tile is missing.
-->
<script lang="ts">
  import { t } from '../../words/catalogue.svelte';
  import { formatLatitude, formatLongitude } from './degrees';
  import type { Viewport } from './plot';

  /** The least distance between lines, in rem, which leaves room for their labels. */
  const SPACING = 5.6;
  const STEPS = [1e-4, 1e-3, 0.01, 0.1, 1].flatMap((unit) => [unit, 2 * unit, 5 * unit]);
  const WIDE_STEPS = [10, 15, 30];
  const WIDEST_STEP = 60;
  /** Where the projection ends. */
  const LAST_LATITUDE = 85;

  /** `ticksOnly` among streets, for which whole lines would be taken. */
  let { viewport, ticksOnly }: { viewport: Viewport; ticksOnly: boolean } = $props();
  const length = $derived(ticksOnly ? '0.5em' : '100%');
  const { north, south, east, west, width, height, rem, pointOf } = $derived(viewport);
  const spacing = $derived(SPACING * rem);

  const parallels = $derived(
    lines(Math.max(south, -LAST_LATITUDE), Math.min(north, LAST_LATITUDE), height),
  );
  const meridians = $derived(lines(west, east, width));

  function lines(from: number, to: number, pixels: number) {
    const least = ((to - from) * spacing) / pixels;
    const step = [...STEPS, ...WIDE_STEPS].find((step) => step >= least) ?? WIDEST_STEP;
    const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
    const first = Math.ceil(from / step);
    return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => ({
      degrees: (first + index) * step,
      decimals,
    }));
  }
</script>

<svg class="figures" role="img" aria-label={t('map-latitude-and-longitude-grid')}>
  {#each parallels as { degrees, decimals } (degrees)}
    {@const { y } = pointOf({ latitude: degrees, longitude: west })}
    <line x2={length} y1={y} y2={y} />
    {#if y > spacing / 2}
      <text {y} dx="0.5em" dy="-0.4em">{formatLatitude(degrees, decimals)}</text>
    {/if}
  {/each}
  {#each meridians as { degrees, decimals } (degrees)}
    {@const { x } = pointOf({ latitude: north, longitude: degrees })}
    <line x1={x} x2={x} y2={length} />
    {#if x < width - spacing * 0.75}<text {x} dx="0.5em" dy="1.4em"
        >{formatLongitude(degrees, decimals)}</text
      >{/if}
  {/each}
</svg>

<style>
  svg {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }

  line {
    stroke: var(--track);
    shape-rendering: crispEdges;
  }

  text {
    fill: var(--ink-muted);
    font-size: var(--text-xs);
    paint-order: stroke;
    stroke: var(--panel);
    stroke-width: 0.3rem;
  }
</style>
