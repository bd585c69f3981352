<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';

  interface Props extends HTMLInputAttributes {
    label: string;
    hint?: string;
    value: string;
  }

  let { label, hint, value = $bindable(), ...rest }: Props = $props();
  const id = $props.id();
</script>

<div>
  <label for={id}>{label}</label>
  <input
    {id}
    class="input"
    autocomplete="off"
    autocapitalize="off"
    spellcheck="false"
    aria-describedby={hint && `${id}-hint`}
    bind:value
    {...rest}
  />
  {#if hint}<p id="{id}-hint" class="caption">{hint}</p>{/if}
</div>

<style>
  div {
    display: grid;
    align-content: start;
    gap: var(--space-1);
  }

  label {
    font-size: var(--text-md);
    font-weight: var(--weight-medium);
  }
</style>
