<script lang="ts">
  import ConfirmDialog from '../../controls/ConfirmDialog.svelte';
  import Select from '../../controls/Select.svelte';
  import Setting from '../../controls/Setting.svelte';
  import { t } from '../../words/catalogue.svelte';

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
    { value: null, label: t('settings-for-ever') },
    ...periods.map((value) => ({ value, label: t('common-count-days', { count: value }) })),
  ]);

  function choose(chosen: number | null) {
    if (chosen !== null && chosen < (days ?? Infinity)) proposed = chosen;
    else onchange(chosen);
  }
</script>

<div>
  <Setting name={t('settings-keep-history')} text={t('settings-anything-older-is-deleted')}>
    <Select
      label={t('settings-keep-history')}
      {options}
      bind:value={() => proposed ?? days, choose}
    />
  </Setting>
  {#if proposed !== null}
    <ConfirmDialog
      title={t('settings-delete-history-after-count-days', { count: proposed })}
      verb={t('settings-delete-older-history')}
      onconfirm={() => onchange(proposed)}
      onclose={() => (proposed = null)}
    >
      <p>
        {t('settings-older-messages')}
      </p>
    </ConfirmDialog>
  {/if}
</div>
