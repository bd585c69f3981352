<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import ChartColumn from '@lucide/svelte/icons/chart-column';
  import FilesIcon from '@lucide/svelte/icons/files';
  import MessageSquare from '@lucide/svelte/icons/message-square';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import Siren from '@lucide/svelte/icons/siren';
  import UsersIcon from '@lucide/svelte/icons/users';
  import type { Scope } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import PanelHeader from '../controls/PanelHeader.svelte';
  import Select from '../controls/Select.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import { poll } from '../state/feed';
  import type { HistoryView, Inquiry } from '../state/inquiry.svelte';
  import { session } from '../state/session.svelte';
  import { getSource } from '../state/source';
  import type { Errand } from './output/errand.svelte';
  import ExportMenu from './output/ExportMenu.svelte';
  import FillIn from './output/FillIn.svelte';
  import IncidentReport from './output/IncidentReport.svelte';

  const VIEWS: { view: HistoryView; name: string; icon: LucideIcon }[] = [
    { view: 'files', name: 'Files', icon: FilesIcon },
    { view: 'texts', name: 'Texts', icon: MessageSquare },
    { view: 'units', name: 'Units', icon: UsersIcon },
    { view: 'overview', name: 'Overview', icon: ChartColumn },
    { view: 'emergencies', name: 'Emergency log', icon: Siren },
  ];
  const SCOPES: { value: Scope; label: string }[] = [
    { value: 'desk', label: 'This desk' },
    { value: 'all', label: 'All desks' },
  ];

  let { inquiry, errand }: { inquiry: Inquiry; errand: Errand } = $props();
  const source = getSource();

  function setScope(scope: Scope) {
    inquiry.selected = null;
    inquiry.scope = scope;
  }
</script>

<PanelHeader>
  <h1 class="visually-hidden">History</h1>
  <Tabs
    label="Views of the history"
    views={VIEWS}
    current={inquiry.view}
    onpick={(view) => inquiry.show(view)}
  />
  {#if session.current?.history?.has_archive || inquiry.scope === 'all'}
    <Select label="Desks" options={SCOPES} bind:value={() => inquiry.scope, setScope} />
  {/if}
  {#if !source.desk}
    <Button variant="quiet" icon={RefreshCw} label="Refresh" onclick={poll} />
  {:else if source.desk.view.extensions && !source.desk.offNetwork}
    <FillIn {errand} />
  {/if}
  <IncidentReport {inquiry} {errand} />
  <ExportMenu {inquiry} {errand} />
</PanelHeader>
