<script lang="ts">
  import Select from '../controls/Select.svelte';
  import { CHASES, DEADLINES } from './chase';

  interface Props {
    /** Null for no deadline. */
    seconds: number | null;
    chases: number;
    quiet?: boolean;
  }

  let { seconds = $bindable(), chases = $bindable(), quiet = false }: Props = $props();
</script>

<Select
  {quiet}
  label="Deadline"
  options={[{ value: null, label: 'No deadline' }, ...DEADLINES]}
  bind:value={seconds}
/>
{#if seconds !== null}
  <Select {quiet} label="If someone still lacks it" options={CHASES} bind:value={chases} />
{/if}
