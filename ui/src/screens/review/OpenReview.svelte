<script lang="ts">
  import Eye from '@lucide/svelte/icons/eye';
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import type { Scope } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import Choices from '../../controls/Choices.svelte';
  import Dialog from '../../controls/Dialog.svelte';
  import Field from '../../controls/Field.svelte';
  import FormDialog from '../../controls/FormDialog.svelte';
  import Hint from '../../controls/Hint.svelte';
  import PathField from '../../controls/PathField.svelte';
  import CheckEvidence from '../../features/evidence/CheckEvidence.svelte';
  import { maskedUrl } from '../../format/text';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';

  let dialog = $state<'review' | 'evidence' | null>(null);
  let scope = $state<Scope>('desk');
  let path = $state('');
  let typed = $state('');
  let remember = $state(false);

  const saved = $derived(session.current?.settings.archive_url ?? '');
  const address = $derived(typed === maskedUrl(saved) ? saved : typed.trim());
  const scopes: { value: Scope; label: string }[] = $derived([
    { value: 'desk', label: t('history-one-desk') },
    { value: 'all', label: t('history-all-desks') },
  ]);

  function open() {
    scope = saved ? 'all' : 'desk';
    typed = maskedUrl(saved);
    dialog = 'review';
  }

  async function review() {
    if (scope === 'desk') return session.change({ command: 'review', path: path.trim() });
    const changes = { archive_url: address };
    const isToBeSaved = remember && address !== saved;
    await session.change({ command: 'review', ...changes });
    // The dialog has gone by now, and cannot show a failure.
    if (isToBeSaved)
      await session.change({ command: 'change-settings', changes }).catch(session.showFailure);
  }
</script>

<Button variant="quiet" icon={Eye} onclick={open}>
  {t('history-review-desk-history-without')}
</Button>

{#if dialog === 'review'}
  <FormDialog
    title={t('history-review-desk-history')}
    verb={t('history-open-read-only')}
    onsubmit={review}
    onclose={() => (dialog = null)}
  >
    <Choices question={t('history-whose-history')} options={scopes} bind:value={scope} />
    {#if scope === 'desk'}
      <PathField kind="folder" required label={t('common-data-folder')} bind:value={path} />
      <p class="caption">{t('history-desk-can-go-on-running')}</p>
    {:else}
      <Field
        required
        label={t('settings-address-of-archive')}
        placeholder="postgres://user:password@host/database"
        hint={t('history-copy-of-archive')}
        bind:value={typed}
      />
      {#if address !== saved || !saved}
        <Checkbox label={t('history-remember-address')} bind:checked={remember} />
        <Hint message={remember ? t('history-remembering-saves-password') : null} />
      {/if}
    {/if}
    {#snippet aside()}
      <Button variant="quiet" icon={ShieldCheck} onclick={() => (dialog = 'evidence')}
        >{t('inquiry-check-evidence-button')}</Button
      >
    {/snippet}
  </FormDialog>
{:else if dialog === 'evidence'}
  <Dialog title={t('inquiry-check-evidence')} onclose={() => (dialog = null)} --dialog-width="38rem"
    ><CheckEvidence /></Dialog
  >
{/if}
