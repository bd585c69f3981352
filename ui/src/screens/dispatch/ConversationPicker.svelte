<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import SquarePen from '@lucide/svelte/icons/square-pen';
  import type { Conversation, Party } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Count from '../../controls/Count.svelte';
  import Popover from '../../controls/Popover.svelte';
  import { excerptLine } from '../../format/protection';
  import { getDesk } from '../../state/desk.svelte';
  import { conversationOf } from '../../state/navigation.svelte';
  import { t } from '../../words/catalogue.svelte';
  import ConversationList from './ConversationList.svelte';
  import DraftMark from './DraftMark.svelte';

  let { party, conversations }: { party: Party; conversations: Conversation[] } = $props();
  const { navigation, drafts } = getDesk();

  const title = $derived.by(() => {
    const { scope } = navigation;
    if (scope.kind === 'all') return t('dispatch-all-conversations');
    if (scope.kind === 'new') return t('dispatch-new-conversation');
    return excerptLine(
      conversations.find(({ id }) => id === scope.id)?.title ?? t('dispatch-one-conversation'),
    );
  });

  const unreadElsewhere = $derived(
    conversations
      .filter(
        ({ id }) => navigation.scope.kind !== 'all' && id !== conversationOf(navigation.scope),
      )
      .reduce((sum, { unread }) => sum + unread, 0),
  );

  const hasDraftElsewhere = $derived(
    drafts.begunIn(party).some((it) => it.conversation !== conversationOf(navigation.scope)),
  );

  function startNew() {
    navigation.narrow({ kind: 'new' });
    const { choices } = drafts.of(party, null);
    choices.thread = choices.replyTo = null;
    navigation.write(party);
  }
</script>

<Popover label={t('dispatch-conversations')}>
  {#snippet trigger(attributes)}
    <Button {...attributes}>
      <span class="visually-hidden">{t('dispatch-showing')}</span>
      <span class={['title truncate', { narrowed: navigation.scope.kind !== 'all' }]}>
        <bdi>{title}</bdi>
      </span>
      {#if hasDraftElsewhere}<DraftMark />{/if}
      <Count value={unreadElsewhere} noun={t('dispatch-unread-in-other-conversations')} />
      <ChevronDown />
    </Button>
  {/snippet}
  {#snippet children(close)}
    <ConversationList
      {party}
      {conversations}
      onpick={(scope) => {
        navigation.narrow(scope);
        close();
      }}
    />
  {/snippet}
</Popover>
{#if party.kind !== 'unknown'}
  <Button
    variant="quiet"
    icon={SquarePen}
    label={t('dispatch-start-conversation')}
    onclick={startNew}
  />
{/if}

<style>
  .title {
    max-width: 14rem;
  }

  .narrowed {
    color: var(--accent-ink);
  }
</style>
