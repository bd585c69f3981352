<!--
  @component
  Alarms, units and the desk on a map that fills its parent. The view keeps up with them until the
  user moves it, and then stays put until another is selected or all are asked for.
-->
<script lang="ts">
  import Minus from '@lucide/svelte/icons/minus';
  import Plus from '@lucide/svelte/icons/plus';
  import Scan from '@lucide/svelte/icons/scan';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { onMount, untrack, type Snippet } from 'svelte';
  import { ask } from '../../bridge';
  import type { AlarmId, Position, UserId } from '../../bridge/protocol';
  import type { Point } from '../../bridge/transport';
  import Button from '../../controls/Button.svelte';
  import Loading from '../../controls/Loading.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { Query } from '../../state/queries/query.svelte';
  import { units } from '../../state/units.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import BaseMap from './BaseMap.svelte';
  import City from './City.svelte';
  import Crowd from './Crowd.svelte';
  import { formatPosition, isNear } from './degrees';
  import Graticule from './Graticule.svelte';
  import { placeLabels } from './labels';
  import MapPin from './MapPin.svelte';
  import { isLocated, isUrgent, listPins, pinOf } from './pins';
  import type { Plot, Viewport } from './plot';

  /** With more in sight than this, units are dots on a canvas, and only the selected one is named. */
  const MOST_PINNED = 60;

  interface Props {
    /** What is selected. A unit comes before an alarm. */
    alarm?: AlarmId | null;
    unit?: UserId | null;
    onalarm: (id: AlarmId) => void;
    /** A click on a unit. */
    onunit?: (user: UserId) => void;
    /** Drawn over the map, which stays still while `isHeld`. */
    overlay?: Snippet<[Viewport]>;
    isHeld?: boolean;
    /** Units that are far from every alarm do not widen the view. */
    aroundAlarms?: boolean;
  }

  let {
    alarm = null,
    unit = null,
    onalarm,
    onunit,
    overlay,
    isHeld,
    aroundAlarms,
  }: Props = $props();
  const desk = getDesk();
  const loading = new Action();

  let element = $state<HTMLElement>();
  let plot = $state.raw<Plot>();
  let viewport = $state.raw<Viewport>();

  const city = new Query(() => ask({ command: 'city' }));
  const wantsCity = $derived(
    desk.view.steerable && desk.settings.map_file === null && desk.settings.map_tiles_url === null,
  );
  const ways = $derived((wantsCity && city.value?.ways) || []);
  $effect(() => {
    // A lab that could not be reached is asked again once the link is back.
    void desk.live;
    if (wantsCity && !untrack(() => city.value)) void city.refresh();
  });

  const chosen = $derived(emergencies.find(alarm));
  const located = $derived(units.all.filter(isLocated));
  const seen = $derived(located.filter(inSight));
  const isCrowded = $derived(seen.length > MOST_PINNED);
  const pins = $derived.by(() => {
    const selected = located.filter(({ user }) => user === (unit ?? chosen?.user));
    const others = isCrowded ? [] : seen.filter((it) => !selected.includes(it));
    return listPins(emergencies.alarms, [...selected, ...others], desk);
  });
  const target = $derived(
    unit === null ? chosen && pinOf(chosen, pins) : pins.find(({ user }) => user === unit),
  );
  const unseen = $derived(pins.filter((pin) => isUrgent(pin) && !inSight(pin)).length);
  const sides = $derived(viewport && placeLabels(pins.filter(inSight), viewport));

  /** The user has chosen a scale, which going to an alarm or a unit then keeps. */
  let ownScale = false;
  let following = $state<'selected' | 'all' | 'nothing'>('selected');
  /** What the view takes in. */
  const positions = $derived.by(() => {
    const { alarms } = emergencies;
    const scenes = alarms.flatMap(
      ({ position, user }) => position ?? units.of(user ?? '')?.position ?? [],
    );
    const isNarrowed = aroundAlarms && following !== 'all' && scenes.length > 0;
    const framed = isNarrowed
      ? located.filter((it) => scenes.some((scene) => isNear(it.position, scene)))
      : located;
    return [...alarms, desk.view, ...framed].flatMap(({ position }) => position ?? []);
  });
  const chosenId = $derived(unit ?? chosen?.id);
  $effect.pre(() => {
    if (chosenId !== undefined) following = 'selected';
  });
  $effect.pre(() => {
    if (isHeld) following = 'nothing';
  });

  /** Changes only when the view should: a pin that moves within sight is no reason. */
  const framing = $derived.by(() => {
    if (!viewport || following === 'nothing') return null;
    const scene = `${viewport.width} ${viewport.height} ${positions.length} ${ways.length}`;
    if (following === 'all' || !target) return scene;
    return `${scene} ${chosenId} ${formatPosition(target.position)}`;
  });

  $effect(() => {
    if (plot && framing !== null) untrack(frame);
  });

  $effect(() => {
    const all = positions;
    untrack(() => {
      if (following !== 'nothing' && !all.every((position) => inSight({ position }))) frame();
    });
  });

  function frame() {
    if (!ownScale)
      plot?.fit(positions.length > 0 ? positions : ways.flatMap(({ points }) => points));
    if (following === 'selected' && target) plot?.centre(target.position);
  }

  function showAll() {
    following = 'all';
    ownScale = false;
    frame();
  }

  function inSight({ position }: { position: Position }): boolean {
    if (!viewport) return false;
    const { north, south, east, west } = viewport;
    const { latitude, longitude } = position;
    return latitude >= south && latitude <= north && longitude >= west && longitude <= east;
  }

  /** Selects the unit that is nearest to a click, within a finger's width. */
  function pick({ x, y }: Point) {
    if (!viewport) return;
    let best: { user?: UserId; distance: number } = { distance: viewport.rem };
    for (const { user, position } of seen) {
      const point = viewport.pointOf(position);
      const distance = Math.hypot(point.x - x, point.y - y);
      if (distance < best.distance) best = { user, distance };
    }
    if (best.user) onunit?.(best.user);
  }

  async function load() {
    const { Plot } = await import('./plot');
    if (!element) return;
    plot = new Plot(element, {
      view: (current) => (viewport = current),
      clicked: pick,
      movedByUser: () => {
        following = 'nothing';
        ownScale = true;
      },
    });
  }

  onMount(() => {
    void loading.run(load);
    return () => plot?.remove();
  });
</script>

<section class="fill" aria-label={t('common-map')}>
  {#if viewport}
    <City {viewport} {ways} />
    <Graticule {viewport} ticksOnly={ways.length > 0} />
  {/if}
  <div
    class="plot"
    role="application"
    aria-label={t('map-positions-arrow-keys-move-map')}
    bind:this={element}
  ></div>

  {#if plot}
    {#each pins as pin (pin.key)}
      <MapPin
        {plot}
        {pin}
        selected={pin === target}
        side={sides?.get(pin.key)}
        onselect={onalarm}
      />
    {/each}
    {#if viewport}
      {#if isCrowded}<Crowd {plot} {viewport} units={seen} />{/if}
      {@render overlay?.(viewport)}
    {/if}

    <div class="notes flex-column gap-1">
      {#if unseen > 0}
        <Button small icon={TriangleAlert} onclick={showAll}>
          {t('map-count-alerts-out-of-sight', { count: unseen })}
        </Button>
      {/if}
      {#if chosen && !chosen.position && chosen.kind === 'alert'}
        <p>
          {t('map-this-alert-gave-no-position')}
          {#if target}{t('map-last-one-known-is-ringed')}{/if}
        </p>
      {:else if positions.length === 0}
        <p>{t('map-nobody-has-reported-position-yet')}</p>
      {/if}
    </div>
    <div class="controls flex-column gap-1">
      <Button icon={Plus} label={t('map-zoom-in')} onclick={() => plot?.zoomBy(1)} />
      <Button icon={Minus} label={t('map-zoom-out')} onclick={() => plot?.zoomBy(-1)} />
      <Button
        icon={Scan}
        label={t('map-show-everyone')}
        disabled={positions.length === 0}
        onclick={showAll}
      />
    </div>
    <div class="source flex-column gap-1">
      <Warning
        message={units.problem &&
          t('map-positions-may-be-old', { problem: describeProblem(units.problem) })}
      />
      <BaseMap {plot} hasCity={ways.length > 0} />
    </div>
  {:else}
    <Loading what="map" problem={loading.problem} onretry={() => loading.run(load)} />
  {/if}
</section>

<style>
  section {
    position: relative;
    display: flex;
    width: 100%;
    height: 100%;
    overflow: hidden;
    background: var(--panel);
    /* Leaflet's layers count up to 1000, and must not rise over a dialog. */
    isolation: isolate;
  }

  .plot {
    position: absolute;
    z-index: 0;
    inset: 0;
    background: none;
    font: inherit;
    outline-offset: -2px;
  }

  .plot:not(:global(.leaflet-container)) {
    pointer-events: none;
  }

  :global([data-theme='dark']) .plot :global(img.leaflet-tile) {
    filter: brightness(0.72);
  }

  .plot :global(.leaflet-marker-icon:has(.none:is(:hover, :focus-visible))) {
    /* Leaflet sets each marker's own in its style attribute. */
    z-index: 15000 !important;
  }

  .plot :global(.leaflet-control-scale-line) {
    border-color: var(--ink-muted);
    background: var(--panel);
    color: var(--ink);
    font-size: var(--text-xs);
    text-shadow: none;
  }

  .notes,
  .controls,
  .source {
    position: absolute;
    pointer-events: none;
  }

  :is(.notes, .controls, .source) > :global(*) {
    pointer-events: auto;
  }

  .notes {
    inset: var(--space-8) var(--bar-height) auto;
    align-items: center;
  }

  .notes p {
    padding: var(--space-1) var(--space-3);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--raised);
    font-size: var(--text-sm);
  }

  .controls {
    top: var(--space-8);
    right: var(--space-2);
  }

  .source {
    inset: auto 8rem var(--space-2) var(--space-2);
    align-items: start;
  }
</style>
