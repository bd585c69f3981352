<!--
  @component
  Not opened with `showModal`, which would cover the emergency strip and make it inert.
-->
<script lang="ts">
  import XIcon from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import { t } from '../words/catalogue.svelte';
  import Button from './Button.svelte';
  import { holdPage } from './hold-page';

  interface Props {
    title: string;
    onclose: () => void;
    /** Gets a function that closes the dialog and gives the focus back. */
    children: Snippet<[close: () => void]>;
  }

  let { title, onclose, children }: Props = $props();

  const id = $props.id();
  let scrim: HTMLElement;
  let dialog: HTMLDialogElement;
  let release: (() => void) | undefined;

  $effect(() => {
    release = holdPage(scrim);
    dialog.show();
    return letGo;
  });

  function letGo() {
    release?.();
    release = undefined;
  }

  function close() {
    if (!release) return;
    letGo();
    onclose();
  }

  function closeOnEscape(event: KeyboardEvent) {
    if (event.key !== 'Escape' || event.defaultPrevented) return;
    event.preventDefault();
    close();
  }

  function closeIfOutside(event: PointerEvent) {
    if (event.target !== scrim) return;
    event.preventDefault();
    close();
  }
</script>

<svelte:document onkeydown={closeOnEscape} />

<div class="scrim" role="presentation" bind:this={scrim} onpointerdown={closeIfOutside}>
  <dialog bind:this={dialog} aria-labelledby={id}>
    <div class="sheet flex-column gap-3">
      <h2 {id} class="panel-title">{title}</h2>
      {@render children(close)}
      <!-- Last, so that the content gets the focus first. -->
      <span class="close"
        ><Button variant="quiet" icon={XIcon} label={t('common-close')} onclick={close} /></span
      >
    </div>
  </dialog>
</div>

<style>
  .scrim {
    position: fixed;
    inset: 0;
    z-index: var(--layer-dialog);
    display: flex;
    align-items: start;
    padding: calc(var(--bar-height) + var(--strip-height, 0px) + var(--space-6)) 0 var(--space-6);
    background: var(--scrim);
  }

  dialog {
    position: relative;
    width: min(var(--dialog-width, 30rem), 92vw);
    max-height: 100%;
    margin: 0 auto;
    padding: 0;
    overflow: auto;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-lg);
    background: var(--raised);
    box-shadow: var(--shadow);
    color: var(--ink);
  }

  .sheet {
    padding: var(--space-4);
  }

  h2 {
    padding-right: var(--space-8);
    overflow-wrap: anywhere;
  }

  .close {
    position: absolute;
    top: var(--space-3);
    right: var(--space-3);
  }
</style>
