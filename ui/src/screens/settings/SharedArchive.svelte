<script lang="ts">
  import Button from '../../controls/Button.svelte';
  import Setting from '../../controls/Setting.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { maskedUrl } from '../../format/text';
  import { Action } from '../../state/queries/action.svelte';
  import { t } from '../../words/catalogue.svelte';
  import ArchiveState from './ArchiveState.svelte';

  let { url, onchange }: { url: string | null; onchange: (url: string | null) => Promise<void> } =
    $props();
  const saving = new Action();
  let typed = $state('');

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    await saving.run(() => onchange(url === null ? typed.trim() : null));
    if (!saving.problem) typed = '';
  }
</script>

<form class="stack" onsubmit={submit}>
  <Setting
    name={t('settings-shared-archive')}
    text={t('settings-postgresql-database-to-which-each')}
  >
    {#if url === null}
      <input
        class="input"
        aria-label={t('settings-address-of-archive')}
        aria-invalid={saving.problem !== null}
        placeholder="postgres://user:password@host/database"
        autocomplete="off"
        spellcheck="false"
        bind:value={typed}
      />
    {/if}
    <Button type="submit" busy={saving.busy} disabled={url === null && typed.trim() === ''}
      >{url === null ? t('settings-start-copying') : t('settings-stop-copying')}</Button
    >
  </Setting>
  <Warning problem={saving.problem} />
  {#if url !== null}<code>{maskedUrl(url)}</code><ArchiveState />{/if}
</form>

<style>
  input {
    max-width: 18rem;
    font-size: var(--text-md);
  }
</style>
