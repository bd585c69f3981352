<!-- @component Who will get what is sent to each role among `parties`. -->
<script lang="ts">
  import type { AliasId, Party } from '../../bridge/protocol';
  import Hint from '../../controls/Hint.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { units } from '../../state/units.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { parties }: { parties: Party[] } = $props();
  const desk = getDesk();

  function explain(id: AliasId): string {
    const role = desk.directory.aliasName(id);
    const holders = units.holdersOf(id);
    if (holders === null) return t('units-role-goes-to-unknown', { role });
    const names = desk.directory.partyNames(holders.map((id) => ({ kind: 'user', id })));
    return t('units-role-goes-to', { role, count: holders.length, names });
  }
</script>

{#each parties.filter((party) => party.kind === 'role') as { id } (id)}
  <Hint message={explain(id)} />
{/each}
