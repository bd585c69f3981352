<!-- @component Whether a unit, or how much of a group, can be reached off-network. -->
<script lang="ts">
  import type { Party } from '../../bridge/protocol';
  import { offNetworkLook } from '../../format/off-network';
  import StatusNote from '../items/StatusNote.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeStranger, nearbyAmong } from './nearby';

  let { party }: { party: Party } = $props();
  const desk = getDesk();

  const heard = $derived(party.kind === 'user' ? desk.nearby.get(party.id) : undefined);
  const word = $derived.by(() => {
    if (party.kind !== 'group')
      return heard
        ? t('off-network-nearby-at-address', { address: heard.address })
        : t('off-network-not-heard-nearby');
    const count = desk.directory.audience(party).length;
    return t('off-network-members-nearby', { nearby: nearbyAmong(desk, party), count });
  });
</script>

<StatusNote look={{ ...offNetworkLook(), word }}>
  {heard && describeStranger(desk, heard)}
</StatusNote>
