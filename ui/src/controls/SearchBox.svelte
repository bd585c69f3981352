<script lang="ts">
  import SearchIcon from '@lucide/svelte/icons/search';
  import type { HTMLInputAttributes } from 'svelte/elements';

  interface Props extends HTMLInputAttributes {
    label: string;
    value: string;
  }

  let { label, value = $bindable(), ...rest }: Props = $props();
</script>

<div>
  <SearchIcon />
  <input
    class="input"
    type="search"
    aria-label={label}
    placeholder={label}
    autocomplete="off"
    spellcheck="false"
    bind:value
    {...rest}
  />
</div>

<style>
  div {
    --icon-size: 0.875rem;
    position: relative;
    display: flex;
    align-items: center;
    width: 100%;
    min-width: 0;
  }

  div > :global(.lucide) {
    position: absolute;
    left: var(--space-2);
    color: var(--ink-muted);
    pointer-events: none;
  }

  input {
    padding-left: calc(var(--space-6) + var(--space-1));
    border-color: var(--line-strong);
    font-size: var(--text-md);
    text-overflow: ellipsis;
  }

  input::-webkit-search-decoration,
  input::-webkit-search-cancel-button {
    display: none;
  }
</style>
