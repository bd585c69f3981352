<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import ChartColumn from '@lucide/svelte/icons/chart-column';
  import FileSearch from '@lucide/svelte/icons/file-search';
  import FilesIcon from '@lucide/svelte/icons/files';
  import MessageSquare from '@lucide/svelte/icons/message-square';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import Siren from '@lucide/svelte/icons/siren';
  import Target from '@lucide/svelte/icons/target';
  import UsersIcon from '@lucide/svelte/icons/users';
  import type { Scope } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import PanelHeader from '../../controls/PanelHeader.svelte';
  import Select from '../../controls/Select.svelte';
  import Tabs from '../../controls/Tabs.svelte';
  import type { Job } from '../../features/jobs/job.svelte';
  import OpenWindow from '../second-window/OpenWindow.svelte';
  import { poll } from '../../state/feed';
  import type { HistoryView, Inquiry } from '../../state/queries/inquiry.svelte';
  import { session } from '../../state/session.svelte';
  import { getSource } from '../../state/queries/source';
  import { t } from '../../words/catalogue.svelte';
  import ExportMenu from './output/ExportMenu.svelte';
  import FillIn from './output/FillIn.svelte';
  import IncidentReport from './output/IncidentReport.svelte';

  const views: { view: HistoryView; name: string; icon: LucideIcon }[] = $derived([
    { view: 'files', name: t('history-files'), icon: FilesIcon },
    { view: 'texts', name: t('history-texts'), icon: MessageSquare },
    { view: 'inquiry', name: t('inquiry-inquiry'), icon: FileSearch },
    { view: 'units', name: t('common-units'), icon: UsersIcon },
    { view: 'compliance', name: t('inquiry-compliance'), icon: Target },
    { view: 'overview', name: t('history-overview'), icon: ChartColumn },
    { view: 'emergencies', name: t('history-emergency-log'), icon: Siren },
  ]);
  const scopes: { value: Scope; label: string }[] = $derived([
    { value: 'desk', label: t('common-this-desk') },
    { value: 'all', label: t('history-all-desks') },
  ]);

  let { inquiry, job }: { inquiry: Inquiry; job: Job } = $props();
  const source = getSource();
</script>

<PanelHeader>
  <h1 class="visually-hidden">{t('common-history')}</h1>
  <Tabs
    label={t('history-views-of-history')}
    {views}
    current={inquiry.view}
    onpick={(view) => inquiry.show(view)}
  />
  {#if session.hasOwnHistory && (session.current?.history?.has_archive || inquiry.scope === 'all')}
    <Select
      label={t('history-desks')}
      options={scopes}
      bind:value={() => inquiry.scope, (scope) => (inquiry.scope = scope)}
    />
  {/if}
  {#if inquiry.view === 'compliance'}
    <!-- It has a Refresh of its own, since it follows neither events nor polls. -->
  {:else if !source.desk}
    <Button variant="quiet" icon={RefreshCw} label={t('common-refresh')} onclick={poll} />
  {:else if source.desk.view.extensions && !source.desk.offNetwork}
    <FillIn {job} />
  {/if}
  <IncidentReport {inquiry} />
  {#if inquiry.view !== 'inquiry' || inquiry.subject}<ExportMenu {inquiry} {job} />{/if}
  {#if session.current?.desk}<OpenWindow shows="history" />{/if}
</PanelHeader>
