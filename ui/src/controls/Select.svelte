<script lang="ts" generics="T">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';

  interface Props {
    label: string;
    options: { value: T; label: string; disabled?: boolean }[];
    value: T;
    /** Small and borderless, for a toolbar. */
    quiet?: boolean;
    disabled?: boolean;
  }

  let { label, options, value = $bindable(), quiet = false, disabled = false }: Props = $props();
</script>

<span class={{ quiet }}>
  <select class="input" aria-label={label} {disabled} bind:value>
    {#each options as option (option.value)}
      <option value={option.value} disabled={option.disabled}>{option.label}</option>
    {/each}
  </select>
  <ChevronDown />
</span>

<style>
  span {
    --icon-size: 0.875rem;
    position: relative;
    display: inline-flex;
    align-items: center;
    min-width: 0;
  }

  span > :global(.lucide) {
    position: absolute;
    right: var(--space-2);
    color: var(--ink-muted);
    pointer-events: none;
  }

  select {
    padding-right: var(--space-8);
    font-size: var(--text-md);
    text-overflow: ellipsis;
    cursor: pointer;
  }

  option {
    background: var(--raised);
    color: var(--ink);
  }

  option:disabled {
    color: var(--idle);
  }

  .quiet select {
    min-height: var(--control-sm);
    padding-block: 0;
    padding-right: var(--space-6);
    border-color: transparent;
    background: none;
    color: var(--ink-muted);
    font-size: var(--text-sm);
    font-weight: var(--weight-medium);
  }

  select:disabled {
    cursor: default;
  }

  .quiet select:hover:enabled {
    background: var(--hover);
    color: var(--ink);
  }
</style>
