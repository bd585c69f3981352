<!-- @component The text for an order. Enter presses the `OrderButton` inside whose type is "submit". -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    value: string;
    children: Snippet;
  }

  let { label, value = $bindable(), children }: Props = $props();
</script>

<form class="flex-row" onsubmit={(event) => event.preventDefault()}>
  <input class="input" dir="auto" aria-label={label} bind:value />
  {@render children()}
</form>

<style>
  input {
    width: var(--field-width, 13rem);
    font-size: var(--text-md);
  }
</style>
