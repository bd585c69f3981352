<script lang="ts">
  import ConfirmDialog from '../controls/ConfirmDialog.svelte';
  import Select from '../controls/Select.svelte';
  import { countOf } from '../format/quantity';
  import Setting from './Setting.svelte';

  const PERIODS = [30, 90, 180, 365, 730, 1825, 3650];

  interface Props {
    /** Null keeps everything. */
    days: number | null;
    onchange: (days: number | null) => void;
  }

  let { days, onchange }: Props = $props();
  /** A shorter time, which deletes, and so waits for a yes. */
  let proposed = $state<number | null>(null);

  const periods = $derived(days === null || PERIODS.includes(days) ? PERIODS : [days, ...PERIODS]);
  const options = $derived([
    { value: null, label: 'For ever' },
    ...periods.map((value) => ({ value, label: countOf(value, 'day') })),
  ]);

  function choose(chosen: number | null) {
    if (chosen !== null && chosen < (days ?? Infinity)) proposed = chosen;
    else onchange(chosen);
  }
</script>

<div>
  <Setting name="Keep history" text="Anything older is deleted, with its files.">
    <Select label="Keep history" {options} bind:value={() => proposed ?? days, choose} />
  </Setting>
  {#if proposed !== null}
    <ConfirmDialog
      title="Delete history after {countOf(proposed, 'day')}?"
      verb="Delete older history"
      onconfirm={() => onchange(proposed)}
      onclose={() => (proposed = null)}
    >
      <p>
        Older messages, reports and files are deleted from this desk, now and from now on. Only a
        backup can bring them back. The audit trail still verifies.
      </p>
    </ConfirmDialog>
  {/if}
</div>
