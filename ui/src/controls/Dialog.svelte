<script lang="ts">
  import XIcon from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import Button from './Button.svelte';

  interface Props {
    title: string;
    onclose: () => void;
    /** Gets a function that closes the dialog and gives the focus back. */
    children: Snippet<[close: () => void]>;
  }

  let { title, onclose, children }: Props = $props();
  const id = $props.id();
  let dialog: HTMLDialogElement;

  $effect(() => dialog.showModal());

  function close() {
    dialog.close();
    onclose();
  }
</script>

<dialog
  bind:this={dialog}
  aria-labelledby={id}
  oncancel={close}
  onpointerdown={({ target }) => target === dialog && close()}
>
  <div class="sheet">
    <h2 {id}>{title}</h2>
    {@render children(close)}
    <!-- Last, so that the content gets the focus first. -->
    <span class="close"><Button variant="quiet" icon={XIcon} label="Close" onclick={close} /></span>
  </div>
</dialog>

<style>
  dialog {
    width: min(var(--dialog-width, 30rem), 92vw);
    max-height: 84vh;
    margin: 10vh auto auto;
    padding: 0;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-lg);
    background: var(--raised);
    box-shadow: var(--shadow);
    color: inherit;
  }

  dialog::backdrop {
    /* Older web views do not let a backdrop inherit the tokens. */
    background: var(--scrim, rgb(0 0 0 / 50%));
  }

  .sheet {
    display: flex;
    flex-direction: column;
    gap: var(--space-3);
    padding: var(--space-4);
  }

  h2 {
    padding-right: var(--space-8);
    font-size: var(--text-lg);
  }

  .close {
    position: absolute;
    top: var(--space-3);
    right: var(--space-3);
  }
</style>
