<script lang="ts">
  import type { Party } from '../../bridge/protocol';
  import { getDesk } from '../../state/desk.svelte';
  import { partyKey, sameParty } from '../../state/party';
  import Chip from './Chip.svelte';

  let { parties, onchange }: { parties: Party[]; onchange: (left: Party[]) => void } = $props();
  const desk = getDesk();
</script>

{#each parties as party (partyKey(party))}
  <Chip
    name={desk.directory.partyName(party)}
    onremove={() => onchange(parties.filter((other) => !sameParty(other, party)))}
  />
{/each}
