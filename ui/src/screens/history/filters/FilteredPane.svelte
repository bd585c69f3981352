<!-- @component A view under the controls that narrow it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Select from '../../../controls/Select.svelte';
  import { IncidentNames } from '../../../state/queries/incident-names';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { getSource } from '../../../state/queries/source';
  import { t } from '../../../words/catalogue.svelte';
  import ActiveFilters from './ActiveFilters.svelte';
  import { anyOr } from './criteria';
  import MoreFilters from './MoreFilters.svelte';
  import TimeFilter from './TimeFilter.svelte';

  interface Props {
    inquiry: Inquiry;
    /** The view's own controls, which come first. */
    lead?: Snippet;
    children: Snippet;
  }

  let { inquiry, lead, children }: Props = $props();
  const source = getSource();
  const incidents = new IncidentNames(source.scope);

  const groups = $derived(
    anyOr(t('history-all-groups'), source.directory.groupIds, (id) =>
      source.directory.groupName(id),
    ),
  );
</script>

<div class="pane">
  <div class="filters" role="search" aria-label={t('history-filters')} tabindex="-1">
    <div class="controls">
      {@render lead?.()}
      <TimeFilter {inquiry} />
      <Select
        label={t('common-group')}
        options={groups}
        bind:value={() => inquiry.criteria.group ?? null, (group) => inquiry.narrow({ group })}
      />
      {#if incidents.ids.length > 0}
        <Select
          label={t('history-incident')}
          options={anyOr(t('history-any-incident'), incidents.ids, incidents.nameOf)}
          bind:value={
            () => inquiry.criteria.incident ?? null, (incident) => inquiry.narrow({ incident })
          }
        />
      {/if}
      {#if inquiry.follows('sender')}<MoreFilters {inquiry} />{/if}
    </div>
    <ActiveFilters {inquiry} {incidents} />
  </div>
  {@render children()}
</div>

<style>
  .pane {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }

  .filters {
    display: grid;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-4);
    border-bottom: 1px solid var(--line);
    outline: none;
  }

  .controls {
    --line-control: var(--line-strong);
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-2) var(--space-1);
  }

  .controls > :global(span) {
    max-width: 8rem;
  }

  .controls > :global(:has(> [type='search'])) {
    flex: 1 1 7rem;
  }
</style>
