<!-- @component An incident's current documents and its members. -->
<script lang="ts">
  import type { IncidentId } from '../../../bridge/protocol';
  import Loading from '../../../controls/Loading.svelte';
  import PanelHeader from '../../../controls/PanelHeader.svelte';
  import { formatCount } from '../../../format/quantity';
  import { t } from '../../../words/catalogue.svelte';
  import DocumentRow from './DocumentRow.svelte';
  import IncidentMembers from './IncidentMembers.svelte';
  import { followRecord } from './record';

  let { id }: { id: IncidentId } = $props();
  const record = followRecord(
    () => id,
    ({ outgoing, file, incidents }) => outgoing && file !== null && incidents.includes(id),
  );
</script>

<PanelHeader><h2>{t('incidents-incident')}</h2></PanelHeader>
{#if record.value}
  {@const { documents, incident } = record.value}
  <div class="documents rule-below" role="group" aria-label={t('incidents-documents')}>
    <h3 class="overline">{t('incidents-documents')} · {formatCount(documents.length)}</h3>
    {#each documents as item (item.key)}
      <DocumentRow {item} />
    {:else}
      <p class="caption">{t('incidents-no-documents')}</p>
    {/each}
  </div>
  <IncidentMembers {incident} />
{:else}
  <Loading what="details" problem={record.problem} onretry={record.refresh} />
{/if}

<style>
  .documents {
    padding: var(--space-3) var(--space-2) var(--space-2);
  }

  h3,
  p {
    padding: 0 var(--space-2) var(--space-1);
  }
</style>
