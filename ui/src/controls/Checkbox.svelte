<script lang="ts">
  interface Props {
    label: string;
    checked: boolean;
    title?: string;
  }

  let { label, checked = $bindable(), title }: Props = $props();
</script>

<label {title}><input type="checkbox" bind:checked />{label}</label>

<style>
  label {
    display: inline-flex;
    align-items: center;
    gap: var(--space-2);
    min-height: var(--control-sm);
    font-size: var(--text-md);
    white-space: nowrap;
    cursor: pointer;
  }
</style>
