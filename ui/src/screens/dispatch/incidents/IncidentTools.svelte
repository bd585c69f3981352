<!-- @component The buttons over an incident, and the dialogs that they open. -->
<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import FilesIcon from '@lucide/svelte/icons/files';
  import NotebookPen from '@lucide/svelte/icons/notebook-pen';
  import Printer from '@lucide/svelte/icons/printer';
  import { tell } from '../../../bridge';
  import type { Incident, IncidentAct } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import ConfirmDialog from '../../../controls/ConfirmDialog.svelte';
  import Dialog from '../../../controls/Dialog.svelte';
  import Field from '../../../controls/Field.svelte';
  import FormDialog from '../../../controls/FormDialog.svelte';
  import Menu from '../../../controls/Menu.svelte';
  import { plainLine } from '../../../format/text';
  import Later from '../../../shell/Later.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import NameFields from './NameFields.svelte';

  let { incident }: { incident: Incident } = $props();
  const { incidents, navigation } = getDesk();
  const { notes } = incidents;
  const inquiry = new Inquiry();

  let dialog = $state<'note' | 'report' | 'rename' | 'close' | null>(null);
  let name = $state('');
  let reference = $state('');

  const onclose = () => (dialog = null);
  const change = (act: IncidentAct) =>
    tell({ command: 'change-incident', incident: incident.id, act });

  function report() {
    inquiry.narrow({ incident: incident.id });
    dialog = 'report';
  }

  async function addNote() {
    const { id } = incident;
    await change({ kind: 'note', text: notes[id] ?? '' });
    notes[id] = '';
  }
</script>

{#if navigation.selected !== null}
  <Button
    variant="quiet"
    icon={FilesIcon}
    label={t('incidents-documents-and-members')}
    onclick={() => (navigation.selected = null)}
  />
{/if}
<Button icon={NotebookPen} onclick={() => (dialog = 'note')}>{t('incidents-note')}</Button>
<Button icon={Printer} onclick={report}>{t('history-incident-report-button')}</Button>
<Menu
  label={t('incidents-more')}
  icon={Ellipsis}
  placement="below-end"
  options={[
    { value: 'rename' as const, label: t('incidents-rename-item') },
    ...(incident.closed_at ? [] : [{ value: 'close' as const, label: t('incidents-close-item') }]),
  ]}
  onpick={(picked) => {
    name = incident.name;
    reference = incident.reference ?? '';
    dialog = picked;
  }}
/>

{#if dialog === 'note'}
  <FormDialog
    title={t('incidents-write-note')}
    verb={t('incidents-add-note')}
    onsubmit={addNote}
    {onclose}
  >
    <Field
      label={t('incidents-note')}
      hint={t('incidents-note-meaning')}
      required
      bind:value={() => notes[incident.id] ?? '', (text) => (notes[incident.id] = text)}
    />
  </FormDialog>
{:else if dialog === 'rename'}
  <FormDialog
    title={t('incidents-rename-title')}
    verb={t('incidents-rename')}
    onsubmit={() => change({ kind: 'rename', name, reference })}
    {onclose}
  >
    <NameFields bind:name bind:reference />
  </FormDialog>
{:else if dialog === 'close'}
  <ConfirmDialog
    title={t('incidents-close-name', { name: plainLine(incident.name) })}
    verb={t('incidents-close')}
    onconfirm={() => change({ kind: 'close' })}
    {onclose}
  >
    <p>{t('incidents-close-meaning')}</p>
  </ConfirmDialog>
{:else if dialog === 'report'}
  <Dialog
    title={t('incidents-report-on-name', { name: plainLine(incident.name) })}
    {onclose}
    --dialog-width="42rem"
  >
    <Later>{#snippet children({ ReportForm })}<ReportForm {inquiry} />{/snippet}</Later>
  </Dialog>
{/if}
