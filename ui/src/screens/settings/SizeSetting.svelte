<!-- @component A size that is typed in megabytes and kept in octets. Empty stands for none. -->
<script lang="ts">
  import Setting from '../../controls/Setting.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { t } from '../../words/catalogue.svelte';

  const MEGABYTE = 1_000_000;
  const SIZE = /^\d{1,7}(\.\d{1,6})?$/;

  interface Props {
    name: string;
    text: string;
    placeholder: string;
    octets: number | null;
    onchange: (octets: number | null) => void;
  }

  let { name, text, placeholder, octets, onchange }: Props = $props();
  let invalid = $state(false);

  function read(typed: string) {
    invalid = typed !== '' && !SIZE.test(typed);
    if (!invalid) onchange(typed === '' ? null : Math.round(Number(typed) * MEGABYTE));
  }
</script>

<div class="stack">
  <Setting {name} {text}>
    <input
      class="input figures"
      inputmode="decimal"
      aria-label={t('settings-name-in-megabytes', { name })}
      aria-invalid={invalid}
      {placeholder}
      value={octets === null ? '' : octets / MEGABYTE}
      onchange={({ currentTarget }) => read(currentTarget.value.trim())}
    />
    <span class="caption" aria-hidden="true">{t('settings-mb')}</span>
  </Setting>
  <Warning message={invalid ? t('settings-that-was-not-saved-type') : null} />
</div>

<style>
  input {
    width: 7rem;
    font-size: var(--text-md);
    text-align: right;
  }
</style>
