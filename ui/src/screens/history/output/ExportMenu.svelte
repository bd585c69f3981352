<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { ask } from '../../../bridge';
  import type { ExportFormat, View } from '../../../bridge/protocol';
  import Menu from '../../../controls/Menu.svelte';
  import { saveAs, type Job } from '../../../features/jobs/job.svelte';
  import { today } from '../../../format/day';
  import type { HistoryView, Inquiry } from '../../../state/queries/inquiry.svelte';
  import { t } from '../../../words/catalogue.svelte';

  const formats: { value: ExportFormat; label: string }[] = $derived([
    { value: 'xlsx', label: t('history-spreadsheet-xlsx') },
    { value: 'csv', label: t('history-csv') },
    { value: 'json', label: t('history-json') },
  ]);
  const TABLES: Record<HistoryView, View> = {
    files: 'deliveries',
    texts: 'deliveries',
    units: 'units',
    inquiry: 'inquiry',
    compliance: 'compliance',
    overview: 'days',
    emergencies: 'emergencies',
  };

  let { inquiry, job }: { inquiry: Inquiry; job: Job } = $props();
  const view = $derived(TABLES[inquiry.view]);

  function save(format: ExportFormat) {
    const moment = inquiry.view === 'inquiry' && { by: inquiry.by };
    const order = { view, format, filter: { ...inquiry.filter, ...moment }, scope: inquiry.scope };
    return job.start(t('common-exporting'), () =>
      saveAs(
        `${view}-${today()}.${format}`,
        async (path) => (await ask({ command: 'export', ...order, path })).path,
      ),
    );
  }
</script>

<Menu
  worded
  label={t('common-export')}
  icon={Download}
  placement="below-end"
  caption={t('history-export-caption', { view: inquiry.view })}
  options={formats}
  onpick={save}
/>
