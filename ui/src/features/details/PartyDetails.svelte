<script lang="ts">
  import CircleQuestionMark from '@lucide/svelte/icons/circle-question-mark';
  import { units } from '../../state/units.svelte';
  import Headcount from '../affiliation/Headcount.svelte';
  import Membership from '../affiliation/Membership.svelte';
  import type { Party } from '../../bridge/protocol';
  import Avatar from '../../controls/Avatar.svelte';
  import EmptyState from '../../controls/EmptyState.svelte';
  import PanelHeader from '../../controls/PanelHeader.svelte';
  import RowList from '../../controls/RowList.svelte';
  import PartyCondition from '../../screens/emergencies/PartyCondition.svelte';
  import { formatCount } from '../../format/quantity';
  import NearbyTag from '../off-network/NearbyTag.svelte';
  import Reach from '../off-network/Reach.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { partyKey } from '../../state/party';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Restrictions from './Restrictions.svelte';

  let { party }: { party: Party } = $props();
  const desk = getDesk();
  let cursor = $state<string | null>(null);

  const group = $derived(desk.group(party));
  const isAdHoc = $derived(party.kind === 'group' && units.isAdHoc(party.id));
  /** Whether the profile says who or what is related to it. */
  const isListed = $derived(!isAdHoc && party.kind !== 'role');
  const related = $derived.by((): Party[] => {
    if (party.kind === 'user')
      return desk.directory.groupsOf(party.id).map(({ id }) => ({ kind: 'group', id }));
    const users =
      party.kind === 'role' ? units.holdersOf(party.id) : desk.directory.audience(party);
    return (users ?? []).filter((id) => id !== desk.view.user).map((id) => ({ kind: 'user', id }));
  });
  const { title, heading } = $derived.by(() => {
    if (party.kind === 'role') return { title: t('units-role'), heading: t('units-holders') };
    if (party.kind === 'user') return { title: t('details-unit'), heading: t('common-groups') };
    return {
      title: isAdHoc ? t('units-ad-hoc-group') : t('common-group'),
      heading: t('details-other-members'),
    };
  });
</script>

{#if !('id' in party)}
  <EmptyState
    icon={CircleQuestionMark}
    title={t('common-unknown-sender')}
    text={t('details-network-did-not-say-who')}
  />
{:else}
  <PanelHeader><h2>{title}</h2></PanelHeader>
  <div class="about">
    <div class="identity">
      <Avatar kind={party.kind} name={desk.directory.partyName(party)} --avatar-size="2.25rem" />
      <div>
        <p class="truncate"><strong><bdi>{desk.directory.partyName(party)}</bdi></strong></p>
        {#if session.testerTools}<p class="caption"><bdi>{party.id}</bdi></p>{/if}
        <PartyCondition {party} />
      </div>
    </div>
    {#if desk.offNetwork}<Reach {party} />{:else if group}{#key group.id}<Membership
          {group}
        />{/key}<Headcount group={group.id} worded />{/if}
    {#if isAdHoc}<p class="caption">{t('units-ad-hoc-meaning')}</p>{/if}
    {#if party.kind === 'role'}<p class="caption">{t('units-role-meaning')}</p>{/if}
    <Restrictions {party} />
  </div>

  {#if related.length > 0 || isListed}<h3 class="overline">
      {heading} · {formatCount(related.length)}
    </h3>{/if}
  {#if related.length === 0}
    {#if isListed}<p class="related caption">{t('details-your-profile-lists-none')}</p>{/if}
  {:else}
    <RowList
      label={heading}
      rows={related}
      keyOf={partyKey}
      selected={cursor}
      onselect={(other) => (cursor = partyKey(other))}
      onactivate={(other) => {
        cursor = null;
        desk.navigation.write(other);
      }}
    >
      {#snippet children(other)}
        {@const name = desk.directory.partyName(other)}
        <div class="related" role="gridcell">
          <Avatar kind={other.kind} {name} --avatar-size="1.5rem" />
          <span class="name truncate"><bdi>{name}</bdi></span>
          <PartyCondition party={other} />
          <NearbyTag party={other} />
        </div>
      {/snippet}
    </RowList>
  {/if}
{/if}

<style>
  .about {
    display: flex;
    flex-direction: column;
    gap: var(--space-3);
    padding: var(--space-4);
    border-bottom: 1px solid var(--line);
  }

  .identity {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: center;
    gap: var(--space-3);
    line-height: 1.3;
    overflow-wrap: anywhere;
  }

  h3 {
    padding: var(--space-4) var(--space-4) var(--space-1);
  }

  .related {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    height: var(--row-height);
    padding: 0 var(--space-4);
    background: var(--row-ground);
  }

  .name {
    flex: 1 0 5rem;
  }

  div.related {
    cursor: pointer;
  }
</style>
