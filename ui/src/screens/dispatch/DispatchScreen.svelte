<script lang="ts">
  import UsersIcon from '@lucide/svelte/icons/users';
  import EmptyState from '../../controls/EmptyState.svelte';
  import DetailsPanel from '../../features/details/DetailsPanel.svelte';
  import ItemDetails from '../../features/details/ItemDetails.svelte';
  import PartyDetails from '../../features/details/PartyDetails.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { partyKey } from '../../state/party';
  import { t } from '../../words/catalogue.svelte';
  import PartyList from './parties/PartyList.svelte';
  import PartyPane from './PartyPane.svelte';

  /** `dropKey` names the party over which a file is being dragged. */
  let { dropKey }: { dropKey: string | null } = $props();
  const { navigation } = getDesk();
</script>

<h1 class="visually-hidden">{t('common-dispatch')}</h1>
<PartyList {dropKey} />

{#if navigation.party}
  {@const party = navigation.party}
  {#key partyKey(party)}
    <PartyPane {party} dropping={dropKey === partyKey(party)} />
  {/key}
  <DetailsPanel>
    {#if navigation.selected === null}
      <PartyDetails {party} />
    {:else}
      {#key navigation.selected}
        <ItemDetails key={navigation.selected} onclose={() => (navigation.selected = null)} />
      {/key}
    {/if}
  </DetailsPanel>
{:else}
  <EmptyState
    icon={UsersIcon}
    title={t('dispatch-nobody-to-write-yet')}
    text={t('dispatch-this-profile-has-no-groups')}
  />
{/if}
