<!--
  @component
  Alarms, units and the desk on a map that fills its parent. The view keeps up with them until the
  user moves it, and then stays put until another alarm is selected or all are asked for.
-->
<script lang="ts">
  import Minus from '@lucide/svelte/icons/minus';
  import Plus from '@lucide/svelte/icons/plus';
  import Scan from '@lucide/svelte/icons/scan';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { onMount, untrack } from 'svelte';
  import type { Alarm, AlarmId } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Loading from '../../controls/Loading.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { units } from '../../state/units.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import BaseMap from './BaseMap.svelte';
  import { formatPosition } from './degrees';
  import Graticule from './Graticule.svelte';
  import { placeLabels } from './labels';
  import MapPin from './MapPin.svelte';
  import { isUrgent, listPins, pinOf, type Pin } from './pins';
  import type { Plot, Viewport } from './plot';

  interface Props {
    alarms: Alarm[];
    selected: AlarmId | null;
    onselect: (id: AlarmId) => void;
  }

  let { alarms, selected, onselect }: Props = $props();
  const desk = getDesk();
  const loading = new Action();

  let element = $state<HTMLElement>();
  let plot = $state.raw<Plot>();
  let viewport = $state.raw<Viewport>();

  const pins = $derived(listPins(alarms, units.all, desk.view, desk.directory, desk.live));
  const chosen = $derived(alarms.find(({ id }) => id === selected));
  const target = $derived(chosen && pinOf(chosen, pins));
  const unseen = $derived(pins.filter((pin) => isUrgent(pin) && !inSight(pin)).length);
  const sides = $derived.by(() => {
    if (!viewport) return undefined;
    const { pointOf, rem } = viewport;
    return placeLabels(pins.filter(inSight), ({ position }) => pointOf(position), rem);
  });

  /** The user has chosen a scale, which going to an alarm then keeps. */
  let ownScale = false;
  let following = $state<'selected' | 'all' | 'nothing'>('selected');
  const chosenId = $derived(chosen?.id);
  $effect.pre(() => {
    if (chosenId !== undefined) following = 'selected';
  });

  /** Changes only when the view should: a pin that moves within sight is no reason. */
  const framing = $derived.by(() => {
    if (!viewport || following === 'nothing') return null;
    const size = `${viewport.width} ${viewport.height}`;
    if (following === 'all' || !target) return `${size} ${pins.length}`;
    return `${size} ${chosenId} ${formatPosition(target.position)} ${pins.length}`;
  });

  $effect(() => {
    if (plot && framing !== null) untrack(frame);
  });

  $effect(() => {
    void pins;
    untrack(() => {
      if (following !== 'nothing' && !pins.every(inSight)) frame();
    });
  });

  function frame() {
    if (!ownScale) plot?.fit(pins.map(({ position }) => position));
    if (following === 'selected' && target) plot?.centre(target.position);
  }

  function showAll() {
    following = 'all';
    ownScale = false;
    frame();
  }

  function inSight({ position }: Pin): boolean {
    if (!viewport) return true;
    const { x, y } = viewport.pointOf(position);
    return x >= 0 && y >= 0 && x <= viewport.width && y <= viewport.height;
  }

  async function load() {
    const { Plot } = await import('./plot');
    if (!element) return;
    plot = new Plot(element, {
      view: (current) => (viewport = current),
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
  {#if viewport}<Graticule {viewport} />{/if}
  <div
    class="plot"
    role="application"
    aria-label={t('map-positions-arrow-keys-move-map')}
    bind:this={element}
  ></div>

  {#if plot}
    {#each pins as pin (pin.key)}
      <MapPin {plot} {pin} selected={pin === target} side={sides?.get(pin.key)} {onselect} />
    {/each}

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
      {:else if pins.length === 0}
        <p>{t('map-nobody-has-reported-position-yet')}</p>
      {/if}
    </div>
    <div class="controls flex-column gap-1">
      <Button icon={Plus} label={t('map-zoom-in')} onclick={() => plot?.zoomBy(1)} />
      <Button icon={Minus} label={t('map-zoom-out')} onclick={() => plot?.zoomBy(-1)} />
      <Button
        icon={Scan}
        label={t('map-show-everyone')}
        disabled={pins.length === 0}
        onclick={showAll}
      />
    </div>
    <div class="source flex-column gap-1">
      <Warning
        message={units.problem &&
          t('map-positions-may-be-old', { problem: describeProblem(units.problem) })}
      />
      <BaseMap {plot} />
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
