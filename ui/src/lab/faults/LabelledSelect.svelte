<script lang="ts" generics="T">
  import Select from '../../controls/Select.svelte';

  let {
    label,
    options,
    value = $bindable(),
  }: { label: string; options: { value: T; label: string }[]; value: T } = $props();
</script>

<div>
  <p aria-hidden="true">{label}</p>
  <Select {label} {options} bind:value />
</div>

<style>
  div {
    display: grid;
    align-content: start;
    gap: var(--space-1);
  }

  p {
    font-size: var(--text-md);
    font-weight: var(--weight-medium);
  }
</style>
