<script lang="ts">
  import MousePointerClick from '@lucide/svelte/icons/mouse-pointer-click';
  import UsersIcon from '@lucide/svelte/icons/users';
  import EmptyState from '../../controls/EmptyState.svelte';
  import DetailsPanel from '../../features/details/DetailsPanel.svelte';
  import ItemDetails from '../../features/details/ItemDetails.svelte';
  import PartyDetails from '../../features/details/PartyDetails.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { partyKey } from '../../state/party';
  import { t } from '../../words/catalogue.svelte';
  import IncidentDetails from './incidents/IncidentDetails.svelte';
  import IncidentPane from './incidents/IncidentPane.svelte';
  import OverviewPane from './OverviewPane.svelte';
  import PartyList from './parties/PartyList.svelte';
  import PartyPane from './PartyPane.svelte';

  /** `dropKey` names the party over which a file is being dragged. */
  let { dropKey }: { dropKey: string | null } = $props();
  const { navigation } = getDesk();
</script>

<h1 class="visually-hidden">{t('common-dispatch')}</h1>
<PartyList {dropKey} />

{#if navigation.place}
  {@const place = navigation.place}
  {@const dropping = dropKey === partyKey(place)}
  {#key partyKey(place)}
    {#if place.kind === 'incident'}
      <IncidentPane id={place.id} {dropping} />
    {:else if place.kind === 'inbox' || place.kind === 'several'}
      <OverviewPane {place} {dropping} />
    {:else}
      <PartyPane party={place} {dropping} />
    {/if}
  {/key}
  <DetailsPanel>
    {#if navigation.selected !== null}
      {#key navigation.selected}
        <ItemDetails key={navigation.selected} onclose={() => (navigation.selected = null)} />
      {/key}
    {:else if place.kind === 'incident'}
      {#key place.id}<IncidentDetails id={place.id} />{/key}
    {:else if place.kind === 'inbox' || place.kind === 'several'}
      <EmptyState
        icon={MousePointerClick}
        title={t('dispatch-nothing-selected')}
        text={t('dispatch-select-for-details')}
      />
    {:else}
      <PartyDetails party={place} />
    {/if}
  </DetailsPanel>
{:else}
  <EmptyState
    icon={UsersIcon}
    title={t('dispatch-nobody-to-write-yet')}
    text={t('dispatch-this-profile-has-no-groups')}
  />
{/if}
