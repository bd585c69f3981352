<script lang="ts">
  import Select from '../../controls/Select.svelte';
  import { t } from '../../words/catalogue.svelte';

  const PERIODS = [10, 30, 60, 300];

  /** Null asks only on request. */
  let { seconds = $bindable() }: { seconds: number | null } = $props();

  const periods = $derived(
    seconds === null || PERIODS.includes(seconds) ? PERIODS : [seconds, ...PERIODS],
  );
  const describe = (seconds: number) =>
    seconds % 60
      ? t('common-seconds', { seconds })
      : t('common-minutes', { minutes: seconds / 60 });
  const options = $derived([
    { value: null, label: t('units-no-repeat') },
    ...periods.map((value) => ({ value, label: t('units-every', { period: describe(value) }) })),
  ]);
</script>

<Select label={t('units-how-often-to-locate')} {options} bind:value={seconds} />
