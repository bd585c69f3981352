<!-- @component Whether a unit, or how much of a group, can be reached off-network. -->
<script lang="ts">
  import type { Party } from '../bridge/protocol';
  import { OFF_NETWORK } from '../format/off-network';
  import { countOf, formatCount } from '../format/quantity';
  import StatusNote from '../items/StatusNote.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { describeStranger, nearbyAmong } from './nearby';

  let { party }: { party: Party } = $props();
  const desk = getDesk();

  const heard = $derived(party.kind === 'user' ? desk.nearby.get(party.id) : undefined);
  const word = $derived.by(() => {
    if (party.kind !== 'group') return heard ? `Nearby, at ${heard.address}` : 'Not heard nearby';
    const members = countOf(desk.directory.audience(party).length, 'member');
    return `${formatCount(nearbyAmong(desk, party))} of ${members} nearby`;
  });
</script>

<StatusNote look={{ ...OFF_NETWORK, word }}>
  {heard && describeStranger(desk, heard)}
</StatusNote>
