<script lang="ts">
  import Select from '../../controls/Select.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { chaseOptions, deadlineOptions } from './chase';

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
  label={t('chasing-deadline')}
  options={[{ value: null, label: t('chasing-no-deadline') }, ...deadlineOptions()]}
  bind:value={seconds}
/>
{#if seconds !== null}
  <Select
    {quiet}
    label={t('chasing-if-someone-still-lacks-it')}
    options={chaseOptions()}
    bind:value={chases}
  />
{/if}
