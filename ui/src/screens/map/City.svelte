<!-- @component The streets, the river and the railway of a lab's simulated city. -->
<script lang="ts">
  import type { Way } from '../../bridge/protocol';
  import { plainLine } from '../../format/text';
  import type { Viewport } from './plot';

  /** From the bottom up, so that bridges are over the river. */
  const LAYERS: Way['kind'][] = ['river', 'street', 'avenue', 'rail'];
  /** How long a way must be on screen for each time that it is named, in rem. */
  const NAMED_EVERY = { river: 16, avenue: 20, rail: 24, street: 44 };
  const MOST_NAMINGS = 12;

  let { viewport, ways }: { viewport: Viewport; ways: Way[] } = $props();
  const id = $props.id();

  const layered = $derived(LAYERS.flatMap((kind) => ways.filter((way) => way.kind === kind)));
  const drawn = $derived(layered.map(project));

  function project({ kind, name, points: positions }: Way) {
    const points = positions.map(viewport.pointOf);
    const [from = { x: 0, y: 0 }] = points;
    const to = points.at(-1) ?? from;
    // A name runs along its way, and must not stand on its head.
    if (to.x < from.x) points.reverse();
    const span = Math.hypot(to.x - from.x, to.y - from.y) / viewport.rem;
    const length = Math.min(Math.floor(span / NAMED_EVERY[kind]), MOST_NAMINGS);
    return {
      kind,
      name: plainLine(name),
      path: `M${points.map(({ x, y }) => `${x} ${y}`).join('L')}`,
      offsets: Array.from({ length }, (_, index) => `${(100 * (index + 0.5)) / length}%`),
    };
  }
</script>

<svg aria-hidden="true">
  {#each drawn as { kind, path }, index (index)}
    <path id="{id}-{index}" class={kind} d={path} />
  {/each}
  {#each drawn as { name, offsets }, index (index)}
    {#each offsets as startOffset (startOffset)}
      <text dy="0.35em"><textPath href="#{id}-{index}" {startOffset}>{name}</textPath></text>
    {/each}
  {/each}
</svg>

<style>
  svg {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }

  path {
    fill: none;
    stroke-linejoin: round;
  }

  .street {
    stroke: var(--line);
    stroke-width: 0.125rem;
  }

  .avenue {
    stroke: var(--line-strong);
    stroke-width: 0.25rem;
  }

  .river {
    stroke: color-mix(in srgb, var(--accent) 22%, var(--panel));
    stroke-width: 1rem;
  }

  .rail {
    stroke: var(--idle);
    stroke-width: 0.125rem;
    stroke-dasharray: 0.5rem 0.25rem;
  }

  text {
    fill: var(--ink-muted);
    font-size: var(--text-xs);
    paint-order: stroke;
    stroke: var(--panel);
    stroke-width: 0.125rem;
    text-anchor: middle;
  }
</style>
