<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';

  interface Props {
    label: string;
    placement?: 'below-start' | 'below-end' | 'above-start';
    /** Spread the attributes on a button. */
    trigger: Snippet<[attributes: HTMLButtonAttributes]>;
    children: Snippet<[close: () => void]>;
  }

  let { label, placement = 'below-end', trigger, children }: Props = $props();
  let open = $state(false);
  let root: HTMLElement;

  function close() {
    open = false;
    root.querySelector('button')?.focus();
  }

  function closeIfOutside({ target }: Event) {
    if (open && target instanceof Node && !root.contains(target)) open = false;
  }

  function closeOnEscape(event: KeyboardEvent) {
    if (!open || event.key !== 'Escape') return;
    event.stopPropagation();
    close();
  }

  function takeFocus(panel: HTMLElement) {
    (panel.querySelector<HTMLElement>('[data-first-focus]') ?? panel).focus();
  }
</script>

<svelte:document
  onpointerdown={closeIfOutside}
  onfocusin={closeIfOutside}
  onkeydowncapture={closeOnEscape}
/>

<div class="root" bind:this={root}>
  {@render trigger({
    'aria-haspopup': 'dialog',
    'aria-expanded': open,
    onclick: () => (open = !open),
  })}
  {#if open}
    <div
      class="panel {placement}"
      role="dialog"
      aria-label={label}
      tabindex="-1"
      {@attach takeFocus}
    >
      {@render children(close)}
    </div>
  {/if}
</div>

<style>
  .root {
    position: relative;
    display: flex;
    min-width: 0;
  }

  .panel {
    position: absolute;
    z-index: var(--layer-popover);
    display: flex;
    flex-direction: column;
    width: var(--popover-width, 22rem);
    max-height: calc(70vh - var(--strip-height, 0px));
    overflow: auto;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-lg);
    outline: none;
    background: var(--raised);
    box-shadow: var(--shadow);
  }

  .below-start,
  .below-end {
    top: calc(100% + var(--space-1) + var(--popover-drop, 0px));
  }

  .below-start {
    left: 0;
  }

  .below-end {
    right: 0;
  }

  .above-start {
    bottom: calc(100% + var(--space-1));
    left: 0;
  }
</style>
