<script lang="ts">
  import { ask } from '../../bridge';
  import Button from '../../controls/Button.svelte';
  import Setting from '../../controls/Setting.svelte';
  import { Job, saveAs } from '../../features/jobs/job.svelte';
  import Outcome from '../../features/jobs/Outcome.svelte';
  import { today } from '../../format/day';
  import { t } from '../../words/catalogue.svelte';

  const job = new Job();

  function save() {
    if (job.busy) return;
    void job.start(t('settings-gathering-diagnostics'), () =>
      saveAs(
        `mcdata-diagnostics-${today()}.zip`,
        async (path) => (await ask({ command: 'diagnostics', path })).path,
      ),
    );
  }
</script>

<div>
  <Setting name={t('settings-diagnostics')} text={t('settings-zip-for-whoever-helps')}>
    <Button onclick={save}>{t('settings-save-diagnostics')}</Button>
  </Setting>
  {#if job.words ?? job.problem}
    <Outcome {job} --outcome-gap="var(--space-2)" --outcome-radius="var(--radius)" />
  {/if}
</div>
