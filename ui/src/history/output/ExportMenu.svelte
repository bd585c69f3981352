<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { ask } from '../../bridge';
  import type { ExportFormat, View } from '../../bridge/protocol';
  import Menu from '../../controls/Menu.svelte';
  import { today } from '../../format/day';
  import type { HistoryView, Inquiry } from '../../state/inquiry.svelte';
  import { saveAs, type Errand } from './errand.svelte';

  const FORMATS: { value: ExportFormat; label: string }[] = [
    { value: 'xlsx', label: 'Spreadsheet (XLSX)' },
    { value: 'csv', label: 'CSV' },
    { value: 'json', label: 'JSON' },
  ];
  const TABLES: Record<HistoryView, { view: View; row: string }> = {
    files: { view: 'deliveries', row: 'recipient of each file' },
    texts: { view: 'deliveries', row: 'recipient of each text' },
    units: { view: 'units', row: 'unit' },
    overview: { view: 'days', row: 'day' },
    emergencies: { view: 'emergencies', row: 'emergency' },
  };

  let { inquiry, errand }: { inquiry: Inquiry; errand: Errand } = $props();
  const { view, row } = $derived(TABLES[inquiry.view]);

  function save(format: ExportFormat) {
    const order = { view, format, filter: inquiry.filter, scope: inquiry.scope };
    return errand.start('Exporting…', () =>
      saveAs(
        `${view}-${today()}.${format}`,
        async (path) => (await ask({ command: 'export', ...order, path })).path,
      ),
    );
  }
</script>

<Menu
  worded
  label="Export"
  icon={Download}
  placement="below-end"
  caption="All that the filters let through, with a row for each {row}."
  options={FORMATS}
  onpick={save}
/>
