<script lang="ts">
  import Button from '../../../controls/Button.svelte';
  import FilterChip from '../../../controls/FilterChip.svelte';
  import { keepingPlace } from '../../../controls/keep-place';
  import type { IncidentNames } from '../../../state/queries/incident-names';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { getSource } from '../../../state/queries/source';
  import { t } from '../../../words/catalogue.svelte';
  import { chipsOf } from './criteria';

  let { inquiry, incidents }: { inquiry: Inquiry; incidents: IncidentNames } = $props();
  const source = getSource();

  const chips = $derived(chipsOf(inquiry.criteria, inquiry.view, source.directory, incidents));
</script>

{#if chips.length > 0}
  <div role="group" aria-label={t('history-active-filters')}>
    {#each chips as { name, value, undo } (name)}
      <FilterChip {name} {value} onremove={() => inquiry.narrow(undo)} />
    {/each}
    <Button small variant="quiet" onclick={keepingPlace(() => inquiry.clear())}
      >{t('history-clear-all')}</Button
    >
  </div>
{/if}

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-1);
  }
</style>
