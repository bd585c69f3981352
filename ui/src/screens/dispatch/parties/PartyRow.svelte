<script lang="ts">
  import Radio from '@lucide/svelte/icons/radio';
  import AffiliationWord from '../../../features/affiliation/AffiliationWord.svelte';
  import Avatar from '../../../controls/Avatar.svelte';
  import Count from '../../../controls/Count.svelte';
  import Tag from '../../../controls/Tag.svelte';
  import Headcount from '../../../features/affiliation/Headcount.svelte';
  import { units } from '../../../state/units.svelte';
  import PartyCondition from '../../emergencies/PartyCondition.svelte';
  import { priorityLooks } from '../../../format/alarm';
  import NearbyTag from '../../../features/off-network/NearbyTag.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { emergencies } from '../../../state/emergencies.svelte';
  import { isAddress } from '../../../state/party';
  import type { RosterEntry } from '../../../state/roster.svelte';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import DraftMark from '../DraftMark.svelte';

  let { entry, dropping }: { entry: RosterEntry; dropping: boolean } = $props();
  const desk = getDesk();
  const { key, place, name, reference, unread } = $derived(entry);
  const party = $derived(isAddress(place) ? place : undefined);
  const group = $derived(party && desk.group(party));
  const alarm = $derived(party && emergencies.standingFor(party));
</script>

<div
  class={['party list-row', { dropping, unread: unread > 0, open: desk.navigation.isOpen(place) }]}
  role="gridcell"
  title={session.forTesters(party?.id)}
  data-drop-party={key}
>
  <Avatar
    kind={place.kind}
    {name}
    tone={alarm && priorityLooks()[alarm.priority].tone}
    --avatar-size="1.5rem"
  />
  <div class="words fill">
    <p class="truncate"><bdi>{name}</bdi></p>
    {#if party}<PartyCondition {party} />{/if}
    {#if place.kind === 'group' && units.isAdHoc(place.id)}<p class="caption truncate">
        {t('units-ad-hoc-group')}
      </p>{/if}
    {#if reference}<p class="caption truncate"><bdi>{reference}</bdi></p>{/if}
    {#if group && !desk.offNetwork && group.affiliation !== 'affiliated'}<AffiliationWord
        {group}
      />{/if}
  </div>
  {#if party && desk.textSessions.with(party)}
    <Tag tone="active" icon={Radio} title={t('dispatch-live-session-is-open')}
      >{t('common-live')}</Tag
    >
  {/if}
  {#if group}<Headcount group={group.id} />{/if}
  {#if party}<NearbyTag {party} />{/if}
  {#if desk.drafts.begunIn(place).length > 0}<DraftMark />{/if}
  <Count value={unread} />
</div>

<style>
  .party {
    /* Room for two lines, so that no row moves under the pointer when a status arrives. */
    min-height: var(--row-height);
    margin: 0 var(--space-2);
    padding: var(--space-half) var(--space-2);
    border-radius: var(--radius);
    -webkit-user-select: none;
    user-select: none;
  }

  .words {
    line-height: 1.25;
  }

  .unread,
  .open {
    font-weight: var(--weight-strong);
  }

  .open {
    color: var(--accent-ink);
  }

  .dropping {
    outline: 2px dashed var(--accent-ink);
    outline-offset: -2px;
    background: var(--accent-soft);
  }
</style>
