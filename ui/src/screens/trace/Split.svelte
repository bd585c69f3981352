<!-- @component One pane over another, with a line between them that can be moved. -->
<script lang="ts" module>
  /** The upper pane's share in percent, kept from one look to the next. */
  let share = $state(42);
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import { t } from '../../words/catalogue.svelte';

  const [LEAST, MOST, STEP] = [15, 75, 5];

  /** While it is not `open`, the upper pane has all the room. */
  let { open, children, below }: { open: boolean; children: Snippet; below: Snippet } = $props();
  let root: HTMLElement;

  const resize = (to: number) => (share = Math.round(Math.max(LEAST, Math.min(to, MOST))));

  function drag({ currentTarget, pointerId, clientY }: PointerEvent & { currentTarget: Element }) {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const { top, height } = root.getBoundingClientRect();
    resize(((clientY - top) / height) * 100);
  }

  function step({ key }: KeyboardEvent) {
    if (key === 'ArrowUp') resize(share - STEP);
    else if (key === 'ArrowDown') resize(share + STEP);
  }
</script>

<div class="split flex-column" bind:this={root}>
  <div class="pane flex-column" style:flex-grow={share}>{@render children()}</div>
  {#if open}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (a separator that moves is a widget) -->
    <div
      class="line"
      role="separator"
      tabindex="0"
      aria-label={t('trace-height-of-ladder')}
      aria-valuenow={share}
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      onpointerdown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onpointermove={drag}
      onkeydown={step}
    ></div>
    <div class="pane flex-column" style:flex-grow={100 - share}>{@render below()}</div>
  {/if}
</div>

<style>
  .split,
  .pane {
    flex: 1 1 0;
    min-height: 0;
  }

  .line {
    flex: none;
    height: var(--space-1);
    outline-offset: -2px;
    background: var(--line-strong);
    cursor: row-resize;
    touch-action: none;
    -webkit-user-select: none;
    user-select: none;
  }

  .line:hover {
    background: var(--accent);
  }
</style>
