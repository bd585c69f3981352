<script lang="ts">
  import { ask } from '../bridge';
  import Button from '../controls/Button.svelte';
  import ConfirmDialog from '../controls/ConfirmDialog.svelte';
  import PathField from '../controls/PathField.svelte';
  import { today } from '../format/day';
  import { Errand, saveAs } from '../history/output/errand.svelte';
  import Outcome from '../history/output/Outcome.svelte';
  import { session } from '../state/session.svelte';
  import Setting from './Setting.svelte';

  const errand = new Errand();
  let restoring = $state(false);
  let path = $state('');

  function backUp() {
    return errand.start('Backing up…', () =>
      saveAs(`mcdata-backup-${today()}`, (path) => ask({ command: 'backup', path })),
    );
  }
</script>

<div>
  <Setting name="Backup" text="A copy of the history and its files, made while the desk runs.">
    <Button disabled={errand.busy} onclick={backUp}>Back up</Button>
    <Button disabled={errand.busy} onclick={() => (restoring = true)}>Restore…</Button>
  </Setting>
  <Outcome {errand} --outcome-gap="var(--space-2)" --outcome-radius="var(--radius)" />
  {#if restoring}
    <ConfirmDialog
      title="Restore a backup?"
      verb="Restore"
      disabled={path.trim() === ''}
      onconfirm={() => session.restore(path.trim())}
      onclose={() => (restoring = false)}
    >
      <p>
        The desk signs out, takes the backup’s history, and signs in again. Nothing reaches it
        meanwhile. The present history is set aside in the data folder, not deleted.
      </p>
      <PathField kind="folder" required label="Folder of the backup" bind:value={path} />
    </ConfirmDialog>
  {/if}
</div>
