<!-- @component A folder on the desk's machine: typed, or in the window also chosen. -->
<script lang="ts">
  import { transport } from '../bridge';
  import { Action } from '../state/action.svelte';
  import Button from './Button.svelte';
  import Field from './Field.svelte';
  import Warning from './Warning.svelte';

  let { label, value = $bindable() }: { label: string; value: string } = $props();
  const { paths } = transport;
  const choosing = new Action();
</script>

<div>
  <Field {label} required bind:value />
  {#if paths}
    <Button
      onclick={() => choosing.run(async () => (value = (await paths.chooseFolder()) ?? value))}
    >
      Choose…
    </Button>
  {/if}
</div>
<Warning message={choosing.problem?.message} />

<style>
  div {
    display: grid;
    grid-auto-flow: column;
    grid-template-columns: minmax(0, 1fr);
    align-items: end;
    gap: var(--space-2);
  }
</style>
