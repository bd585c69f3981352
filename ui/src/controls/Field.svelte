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

<div class="named">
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
