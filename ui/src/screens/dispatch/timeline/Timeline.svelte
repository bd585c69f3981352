<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import { tick, untrack } from 'svelte';
  import type { Conversation, ConversationId, IncidentStep, Item } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import { claimFocus } from '../../../controls/claim-focus';
  import { EndAnchor } from '../../../controls/end-anchor.svelte';
  import Loading from '../../../controls/Loading.svelte';
  import RowList from '../../../controls/RowList.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import { sameDay } from '../../../format/time';
  import NothingStored from '../../../shell/NothingStored.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { LiveItems } from '../../../state/queries/live-items.svelte';
  import { sameParty, type Place } from '../../../state/party';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import DayDivider from './DayDivider.svelte';
  import EmptyTimeline from './EmptyTimeline.svelte';
  import InboxOrigin from './InboxOrigin.svelte';
  import { itemsIn } from './items-in';
  import LogLines from './LogLines.svelte';
  import { trackReading } from './read-tracker';
  import RunRow from './RunRow.svelte';
  import { isStatusOrPosition, Runs } from './runs.svelte';
  import StatusRow from './StatusRow.svelte';
  import TimelineItem from './TimelineItem.svelte';

  const PAGE_SIZE = 100;
  const MOST_KEPT = 1000;
  const ROWS_THAT_SCROLL = 40;

  interface Props {
    place: Place;
    /** Null for all of them. */
    conversation?: ConversationId | null;
    conversations?: Conversation[];
    /** An incident's, whose lines go between the items. */
    log?: IncidentStep[];
  }

  let { place, conversation = null, conversations = [], log = [] }: Props = $props();
  const desk = getDesk();
  const { navigation } = desk;

  const timeline = new LiveItems(untrack(() => itemsIn(place, conversation, PAGE_SIZE)));
  const anchor = new EndAnchor();
  const readWhenSeen = trackReading();

  let list = $state<{ scrollTo(row: number, align?: 'start'): void }>();
  let shown = $state.raw({ first: 0, last: Infinity });

  const runs = new Runs(() => timeline.items);
  const items = $derived(runs.rows);
  const titles = $derived(new Map(conversations.map(({ id, title }) => [id, title])));
  // Apart from the counts, so that scrolling does not go through a long list on each frame.
  const unreadRows = $derived(placesOfUnread(items));
  const oldest = $derived(items[0]?.key);
  /** Those in pages that are not loaded. Reading a row lowers the total only later, so is not followed. */
  const unreadOlder = $derived.by(() => {
    const { unread = 0 } =
      (conversation === null
        ? desk.roster.all.find((it) => sameParty(it.place, place))
        : conversations.find(({ id }) => id === conversation)) ?? {};
    return timeline.hasOlder && oldest ? Math.max(0, unread - untrack(() => unreadRows.length)) : 0;
  });
  const unreadAbove = $derived(unreadOlder + unreadRows.filter((row) => row < shown.first).length);
  const unreadBelow = $derived(unreadRows.filter((row) => row > shown.last).length);

  // A group that stays open for a whole shift must not grow without bound.
  $effect(() => {
    const kept = timeline.items.length;
    if (anchor.pinned && kept > MOST_KEPT) timeline.keepLatest(MOST_KEPT / 2);
    // A page may fold into too few rows to scroll up from.
    else if (items.length < ROWS_THAT_SCROLL && kept <= MOST_KEPT - PAGE_SIZE)
      void timeline.loadOlder();
  });

  function placesOfUnread(some: Item[]): number[] {
    const places: number[] = [];
    some.forEach(({ unread }, place) => unread && places.push(place));
    return places;
  }

  /** Names the conversation where the timeline turns back to an earlier one. */
  function resumedTitle(item: Item, index: number): string | undefined {
    if (item.reply_to || items[index - 1]?.conversation === item.conversation) return undefined;
    const first = items.find((other) => other.conversation === item.conversation);
    return first === item ? undefined : titles.get(item.conversation);
  }

  async function showFirstUnread() {
    anchor.pinned = false;
    for (let page = 0; page < MOST_KEPT / PAGE_SIZE && unreadOlder > 0; page++)
      await timeline.loadOlder();
    await tick();
    list?.scrollTo(unreadRows[0] ?? 0);
  }

  async function toggle(run: Item[]) {
    timeline.changedAtStart = false;
    runs.toggle(run);
    if (!runs.isOpen(run) || run.length < ROWS_THAT_SCROLL / 2) return;
    // Staying at the end would take a long run's own line out of sight.
    anchor.pinned = false;
    await tick();
    list?.scrollTo(
      items.findIndex((item) => item === run[0]),
      'start',
    );
  }

  function actOnSelected(event: KeyboardEvent) {
    const item = items.find(({ key }) => key === navigation.selected);
    if (!item || event.ctrlKey || event.metaKey) return;
    const key = event.key.toLowerCase();
    if (key === 'r') desk.reply(item);
    else if (key === 'f' && item.actions.includes('forward')) navigation.dialog = { forward: item };
    else if (key === 'v' && item.actions.includes('replace')) desk.replace(item);
    else if (key === 'enter' && place.kind === 'inbox' && event.target === event.currentTarget) {
      navigation.reveal(item);
      navigation.write(item.party);
    } else return;
    event.preventDefault();
  }
</script>

<div class="timeline flex-column fill">
  {#if !timeline.loaded}
    <Loading what="messages" problem={timeline.problem} onretry={timeline.reload} />
  {:else if items.length === 0 && session.alertsOnly}
    <NothingStored />
  {:else if items.length === 0}
    <EmptyTimeline {place} {log} />
  {:else}
    <Warning problem={timeline.problem} />
    <RowList
      bind:this={list}
      label={t('common-messages')}
      rows={items}
      keyOf={(item) => item.key}
      selected={navigation.selected}
      shift={timeline.changedAtStart}
      onselect={(item) => (navigation.selected = item.key)}
      onactivate={({ key }) => {
        const run = runs.all.get(key);
        if (run && !runs.isOpen(run)) void toggle(run);
      }}
      onview={(rows) => {
        shown = rows;
        if (rows.first < PAGE_SIZE / 10 && !anchor.pinned) void timeline.loadOlder();
      }}
      onkeydown={actOnSelected}
      {@attach anchor.attach}
      {@attach place.kind === 'inbox' && claimFocus}
    >
      {#snippet children(item, index)}
        {@const previous = items[index - 1]}
        {@const key = item.key}
        {@const unread = item.unread}
        {@const run = runs.all.get(key)}
        <div role="gridcell">
          {#if previous ? !sameDay(previous.at, item.at) : !timeline.hasOlder}
            <DayDivider at={item.at} />
          {/if}
          {#if previous || !timeline.hasOlder}<LogLines
              {log}
              after={previous?.at}
              until={item.at}
            />{/if}
          {#if place.kind === 'inbox'}<InboxOrigin {item} {previous} />{/if}
          {#if run}<RunRow {run} isOpen={runs.isOpen(run)} ontoggle={() => toggle(run)} />{/if}
          <div {@attach unread && readWhenSeen(key)}>
            {#if !isStatusOrPosition(item)}
              <TimelineItem {item} resumes={resumedTitle(item, index)} />
            {:else if !run || runs.isOpen(run)}
              <StatusRow {item} />
            {/if}
          </div>
          {#if index === items.length - 1}<LogLines {log} after={item.at} />{/if}
        </div>
      {/snippet}
    </RowList>

    {#if unreadAbove > 0}
      <div class="floating top">
        <Button small variant="primary" icon={ArrowUp} onclick={showFirstUnread}>
          {t('dispatch-count-unread-above', { count: unreadAbove })}
        </Button>
      </div>
    {/if}
    {#if !anchor.pinned}
      <div class="floating bottom">
        <Button
          small
          variant={unreadBelow > 0 ? 'primary' : 'plain'}
          icon={ArrowDown}
          onclick={() => anchor.pin()}
        >
          {unreadBelow > 0
            ? t('dispatch-count-unread-below', { count: unreadBelow })
            : t('common-latest')}
        </Button>
      </div>
    {/if}
  {/if}
</div>

<style>
  .timeline {
    position: relative;
  }

  .floating {
    left: 50%;
    transform: translateX(-50%);
  }

  .top {
    top: var(--space-2);
  }

  .bottom {
    bottom: var(--space-2);
  }
</style>
