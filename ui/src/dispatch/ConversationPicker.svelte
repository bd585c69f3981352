<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import SquarePen from '@lucide/svelte/icons/square-pen';
  import type { Conversation, Party } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import Count from '../controls/Count.svelte';
  import Popover from '../controls/Popover.svelte';
  import { plainLine } from '../format/text';
  import { getDesk } from '../state/desk.svelte';
  import { conversationOf } from '../state/navigation.svelte';
  import ConversationList from './ConversationList.svelte';

  let { party, conversations }: { party: Party; conversations: Conversation[] } = $props();
  const { navigation } = getDesk();

  const title = $derived.by(() => {
    const { scope } = navigation;
    if (scope.kind === 'all') return 'All conversations';
    if (scope.kind === 'new') return 'New conversation';
    return plainLine(conversations.find(({ id }) => id === scope.id)?.title ?? 'One conversation');
  });

  const unreadElsewhere = $derived(
    conversations
      .filter(
        ({ id }) => navigation.scope.kind !== 'all' && id !== conversationOf(navigation.scope),
      )
      .reduce((sum, { unread }) => sum + unread, 0),
  );

  function startNew() {
    navigation.narrow({ kind: 'new' });
    navigation.write(party);
  }
</script>

<Popover label="Conversations">
  {#snippet trigger(attributes)}
    <Button {...attributes}>
      <span class="visually-hidden">Showing:</span>
      <span class={['title truncate', { narrowed: navigation.scope.kind !== 'all' }]}>
        <bdi>{title}</bdi>
      </span>
      <Count value={unreadElsewhere} noun="unread in other conversations" />
      <ChevronDown />
    </Button>
  {/snippet}
  {#snippet children(close)}
    <ConversationList
      {conversations}
      onpick={(scope) => {
        navigation.narrow(scope);
        close();
      }}
    />
  {/snippet}
</Popover>
{#if party.kind !== 'unknown'}
  <Button variant="quiet" icon={SquarePen} label="Start a conversation" onclick={startNew} />
{/if}

<style>
  .title {
    max-width: 14rem;
  }

  .narrowed {
    color: var(--accent-ink);
  }
</style>
