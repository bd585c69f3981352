<!-- @component All that the network does not allow towards a group or a unit, each reason once. -->
<script lang="ts">
  import type { Party, Right } from '../../bridge/protocol';
  import Denial from '../../controls/Denial.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';

  const TOWARDS_UNIT: Right[] = ['text', 'file', 'emergency'];
  const TOWARDS_GROUP: Right[] = [...TOWARDS_UNIT, 'imminent-peril', 'status', 'alert'];

  let { party }: { party: Party } = $props();
  const desk = getDesk();

  const reasons = $derived.by(() => {
    const denied = desk.denied(party);
    const rights = party.kind === 'group' ? TOWARDS_GROUP : TOWARDS_UNIT;
    return [...new Set(rights.flatMap((right) => denied[right] ?? []))];
  });
</script>

{#if reasons.length > 0}
  <ul aria-label={t('details-not-allowed')}>
    {#each reasons as reason (reason)}<li><Denial {reason} /></li>{/each}
  </ul>
{/if}

<style>
  ul {
    display: grid;
    gap: var(--space-2);
  }
</style>
