<script lang="ts" generics="T">
  import Select from './Select.svelte';

  let {
    label,
    options,
    value = $bindable(),
  }: { label: string; options: { value: T; label: string }[]; value: T } = $props();
</script>

<div class="named">
  <p aria-hidden="true">{label}</p>
  <Select {label} {options} bind:value />
</div>
