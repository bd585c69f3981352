<script lang="ts">
  import Printer from '@lucide/svelte/icons/printer';
  import { ask } from '../../../bridge';
  import type { GroupId } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import FormDialog from '../../../controls/FormDialog.svelte';
  import Select from '../../../controls/Select.svelte';
  import { saveAs, type Job } from '../../../features/jobs/job.svelte';
  import { today } from '../../../format/day';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { getSource } from '../../../state/queries/source';
  import { t } from '../../../words/catalogue.svelte';
  import { anyOr } from '../filters/criteria';
  import SpanFields from '../filters/SpanFields.svelte';

  let { inquiry, job }: { inquiry: Inquiry; job: Job } = $props();
  const source = getSource();

  let isOpen = $state(false);
  let filter = $state({ group: null as GroupId | null, from: '', to: '' });

  const groups = $derived(
    anyOr(t('history-choose-group'), source.directory.groupIds, (id) =>
      source.directory.groupName(id),
    ),
  );

  function open() {
    const { group, from, to } = inquiry.criteria;
    filter = { group: group ?? null, from: from ?? 'today', to: to ?? 'today' };
    isOpen = true;
  }

  async function write() {
    const { scope } = source;
    const words = await saveAs(
      `incident-${today()}.html`,
      async (path) => (await ask({ command: 'incident-report', filter, scope, path })).path,
    );
    job.dismiss();
    job.words = words;
  }
</script>

<Button icon={Printer} onclick={open}>{t('history-incident-report-button')}</Button>

{#if isOpen}
  <FormDialog
    title={t('history-incident-report')}
    verb={t('history-save-report')}
    disabled={filter.group === null}
    onsubmit={write}
    onclose={() => (isOpen = false)}
  >
    <p class="caption">
      {t('history-one-page-that-prints-well')}
    </p>
    <Select label={t('common-group')} options={groups} bind:value={filter.group} />
    <SpanFields required bind:from={filter.from} bind:to={filter.to} />
  </FormDialog>
{/if}
