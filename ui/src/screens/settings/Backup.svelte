<script lang="ts">
  import { ask } from '../../bridge';
  import Button from '../../controls/Button.svelte';
  import PathField from '../../controls/PathField.svelte';
  import Setting from '../../controls/Setting.svelte';
  import LeavingDialog from '../emergencies/LeavingDialog.svelte';
  import { Job, saveAs } from '../../features/jobs/job.svelte';
  import Outcome from '../../features/jobs/Outcome.svelte';
  import { today } from '../../format/day';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';

  const job = new Job();
  let restoring = $state(false);
  let path = $state('');

  function backUp() {
    return job.start(t('settings-backing-up'), () =>
      saveAs(`mcdata-backup-${today()}`, (path) => ask({ command: 'backup', path })),
    );
  }
</script>

<div>
  <Setting name={t('settings-backup')} text={t('settings-copy-of-history-and-its-files')}>
    <Button disabled={job.busy} onclick={backUp}>{t('settings-back-up')}</Button>
    <Button disabled={job.busy} onclick={() => (restoring = true)}
      >{t('settings-restore-button')}</Button
    >
  </Setting>
  <Outcome {job} --outcome-gap="var(--space-2)" --outcome-radius="var(--radius)" />
  {#if restoring}
    <LeavingDialog
      title={t('settings-restore-backup')}
      verb={t('settings-restore')}
      disabled={path.trim() === ''}
      onconfirm={() => session.restore(path.trim())}
      onclose={() => (restoring = false)}
    >
      <p>
        {t('settings-desk-signs-out')}
        {#if session.current?.settings.retention_days}{t('settings-retention-applies-to-it')}{/if}
      </p>
      <PathField kind="folder" required label={t('settings-folder-of-backup')} bind:value={path} />
    </LeavingDialog>
  {/if}
</div>
