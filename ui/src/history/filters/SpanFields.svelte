<!-- @component A span of time as people type it. The desk reads it, and says why if it cannot. -->
<script lang="ts">
  import Field from '../../controls/Field.svelte';

  interface Props {
    from: string;
    to: string;
    required?: boolean;
  }

  let { from = $bindable(), to = $bindable(), required = false }: Props = $props();
</script>

<div>
  <Field label="From" {required} bind:value={from} />
  <Field label="To" {required} bind:value={to} />
  <p class="caption">In local time, such as “yesterday”, “14:30” or “21 Dec 2026 14:30”.</p>
</div>

<style>
  div {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-1) var(--space-2);
  }

  p {
    grid-column: 1 / -1;
  }
</style>
