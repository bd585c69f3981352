<script lang="ts">
  import { ask } from '../bridge';
  import Button from '../controls/Button.svelte';
  import Setting from '../controls/Setting.svelte';
  import { Errand, saveAs } from '../errands/errand.svelte';
  import Outcome from '../errands/Outcome.svelte';
  import { today } from '../format/day';
  import { t } from '../words/catalogue.svelte';

  const errand = new Errand();

  function save() {
    if (errand.busy) return;
    void errand.start(t('settings-gathering-diagnostics'), () =>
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
  {#if errand.words ?? errand.problem}
    <Outcome {errand} --outcome-gap="var(--space-2)" --outcome-radius="var(--radius)" />
  {/if}
</div>
