<script lang="ts">
  import Button from '../../controls/Button.svelte';
  import Setting from '../../controls/Setting.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { t } from '../../words/catalogue.svelte';
  import ArchiveState from './ArchiveState.svelte';

  const SCHEME = /^postgres(ql)?:\/\/./;

  let { url, onchange }: { url: string | null; onchange: (url: string | null) => void } = $props();
  let typed = $state('');
  let invalid = $state(false);

  /** The screen is seen over shoulders. */
  const shown = $derived(
    url?.replace(/(\/\/[^:@/]*:).*@/su, '$1•••@').replace(/(password=)[^&]*/giu, '$1•••'),
  );

  function submit(event: SubmitEvent) {
    event.preventDefault();
    invalid = url === null && !SCHEME.test(typed.trim());
    if (invalid) return;
    onchange(url === null ? typed.trim() : null);
    typed = '';
  }
</script>

<form onsubmit={submit}>
  <Setting
    name={t('settings-shared-archive')}
    text={t('settings-postgresql-database-to-which-each')}
  >
    {#if url === null}
      <input
        class="input"
        aria-label={t('settings-address-of-archive')}
        aria-invalid={invalid}
        placeholder="postgres://user:password@host/database"
        autocomplete="off"
        spellcheck="false"
        bind:value={typed}
      />
    {/if}
    <Button type="submit"
      >{url === null ? t('settings-start-copying') : t('settings-stop-copying')}</Button
    >
  </Setting>
  <Warning message={invalid ? t('settings-that-was-not-saved') : null} />
  {#if url !== null}<code>{shown}</code><ArchiveState />{/if}
</form>

<style>
  form {
    display: grid;
    gap: var(--space-2);
  }

  input {
    max-width: 18rem;
    font-size: var(--text-md);
  }
</style>
