<script lang="ts">
  import OutsideBar from '../../features/affiliation/OutsideBar.svelte';
  import { ask } from '../../bridge';
  import type { Party } from '../../bridge/protocol';
  import Avatar from '../../controls/Avatar.svelte';
  import PanelHeader from '../../controls/PanelHeader.svelte';
  import QuietLock from '../../features/items/QuietLock.svelte';
  import { units } from '../../state/units.svelte';
  import PartyAlarm from '../emergencies/PartyAlarm.svelte';
  import RaiseAlert from '../emergencies/RaiseAlert.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { emergencies } from '../../state/emergencies.svelte';
  import { ignoringReports, LiveQuery } from '../../state/queries/live-query';
  import { conversationOf } from '../../state/navigation.svelte';
  import { conversationWith, isGroupOrUnit } from '../../state/party';
  import { t } from '../../words/catalogue.svelte';
  import Composer from './composer/Composer.svelte';
  import ConversationPicker from './ConversationPicker.svelte';
  import Pane from './Pane.svelte';
  import SessionBar from './text-session/SessionBar.svelte';
  import StartSession from './text-session/StartSession.svelte';
  import NewConversation from './timeline/NewConversation.svelte';
  import Timeline from './timeline/Timeline.svelte';

  let { party, dropping }: { party: Party; dropping: boolean } = $props();
  const desk = getDesk();
  const { navigation } = desk;

  const isNews = ignoringReports();
  const query = new LiveQuery(
    () => ask({ command: 'conversations', party }),
    (item) => conversationWith(item, party) !== undefined && isNews(item),
  );
  const conversations = $derived(query.value ?? []);
  const name = $derived(desk.directory.partyName(party));
  const group = $derived(desk.group(party));
  const isAdHoc = $derived(party.kind === 'group' && units.isAdHoc(party.id));
  const alarm = $derived(emergencies.standingFor(party));
  const conversation = $derived(conversationOf(navigation.scope));
</script>

<Pane place={party} {name} {dropping} denial={desk.denied(party).file}>
  <PanelHeader>
    <Avatar kind={party.kind} {name} --avatar-size="1.625rem" />
    <h2 class="panel-title truncate"><bdi>{name}</bdi></h2>
    {#if desk.keyFor(party)?.state === 'usable'}<QuietLock label={t('protection-sent-here')} />{/if}
    <span class="fill"></span>
    {#if party.kind === 'group' && !isAdHoc}<RaiseAlert group={party.id} />{/if}
    {#if isGroupOrUnit(party) && !isAdHoc && !desk.offNetwork}<StartSession {party} />{/if}
    {#if party.kind !== 'role'}<ConversationPicker {party} {conversations} />{/if}
  </PanelHeader>
  {#if alarm}<PartyAlarm {alarm} />{/if}
  {#if group && !desk.offNetwork}<OutsideBar {group} />{/if}
  <SessionBar {party} />

  {#if navigation.scope.kind === 'new'}
    <NewConversation {name} />
  {:else}
    {#key conversation}
      <Timeline place={party} {conversation} {conversations} />
    {/key}
  {/if}

  {#if party.kind === 'unknown'}
    <p class="caption unanswerable">{t('dispatch-these-arrived-with-no-sender')}</p>
  {:else}
    <Composer draft={desk.drafts.of(party, conversation)} conversations={query.value} />
  {/if}
</Pane>

<style>
  h2 {
    /* A long name gives way before the controls do. */
    flex: 100000 1 5rem;
    max-width: max-content;
  }

  .unanswerable {
    padding: var(--space-4);
    border-top: 1px solid var(--line);
    text-align: center;
  }
</style>
