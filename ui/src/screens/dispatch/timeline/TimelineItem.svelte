<script lang="ts">
  import MessageSquare from '@lucide/svelte/icons/message-square';
  import ReplyIcon from '@lucide/svelte/icons/reply';
  import type { Item } from '../../../bridge/protocol';
  import Avatar from '../../../controls/Avatar.svelte';
  import Button from '../../../controls/Button.svelte';
  import Time from '../../../controls/Time.svelte';
  import { excerptLine } from '../../../format/protection';
  import Addressees from '../../../features/items/Addressees.svelte';
  import FileSummary from '../../../features/items/FileSummary.svelte';
  import ItemMarks from '../../../features/items/ItemMarks.svelte';
  import ItemStatus from '../../../features/items/ItemStatus.svelte';
  import ItemText from '../../../features/items/ItemText.svelte';
  import ReplacedNote from '../../../features/items/ReplacedNote.svelte';
  import Thumbnail from '../../../features/items/Thumbnail.svelte';
  import { timeOf } from '../../../format/recovered';
  import { getDesk } from '../../../state/desk.svelte';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import QuotedItem from './QuotedItem.svelte';

  /** `resumes` is the title of the earlier conversation that this item goes back to. */
  let { item, resumes }: { item: Item; resumes: string | undefined } = $props();
  const desk = getDesk();

  const sender = $derived(desk.directory.senderName(item));
  const selected = $derived(desk.navigation.selected === item.key);
</script>

<article class={{ selected }}>
  <Avatar
    kind={item.outgoing || item.sender ? 'user' : 'unknown'}
    name={item.outgoing && item.account === desk.view.user ? desk.view.name : sender}
    own={item.outgoing}
  />
  <div class="body flex-column fill">
    <div
      class={[
        'heading flex-row',
        { wraps: item.off_network || item.recovered || item.protection === 'exposed' },
      ]}
    >
      <strong class="truncate" title={session.forTesters(item.sender)}><bdi>{sender}</bdi></strong>
      <span class="caption"
        ><Time at={timeOf(item)} date={item.recovered ? 'auto' : 'never'} /></span
      >
      <ItemMarks {item} />
      {#if item.unread}<span class="new">{t('dispatch-new')}</span>{/if}
      {#if resumes}
        <span class="resumes caption flex-row gap-1 fill" title={t('dispatch-conversation')}>
          <MessageSquare /><span class="truncate"><bdi>{excerptLine(resumes)}</bdi></span>
        </span>
      {/if}
    </div>
    {#if item.reply_to}<QuotedItem quote={item.reply_to} />{/if}
    {#if item.text !== null}<ItemText {item} />{/if}
    {#if item.file}
      <div class="file flex-column gap-2 card">
        <Thumbnail {item} file={item.file} />
        <FileSummary {item} file={item.file} />
        <ItemStatus {item} />
        <ReplacedNote {item} onshow={(latest) => (desk.navigation.selected = latest)} />
      </div>
    {:else}
      <ItemStatus {item} />
    {/if}
    <Addressees {item} here={desk.navigation.place} />
  </div>
  {#if 'id' in item.party}
    <div class="reply">
      <Button small icon={ReplyIcon} tabindex={selected ? 0 : -1} onclick={() => desk.reply(item)}>
        {t('dispatch-reply')}
      </Button>
    </div>
  {/if}
</article>

<style>
  article {
    position: relative;
    display: flex;
    gap: var(--space-3);
    padding: var(--space-2) var(--space-4);
    background: var(--row-ground);
  }

  .selected {
    box-shadow: inset var(--space-half) 0 var(--accent-ink);
  }

  .body {
    gap: var(--space-half);
  }

  .heading {
    padding-right: calc(2 * var(--space-8));
    font-size: var(--text-md);
    line-height: 1rem;
  }

  /* Its mark is long, and must not squeeze out the sender's name. */
  .wraps {
    flex-wrap: wrap;
  }

  .new {
    color: var(--accent-ink);
    font-size: var(--text-sm);
    font-weight: var(--weight-strong);
  }

  .resumes {
    --icon-size: 0.75rem;
    max-width: 18rem;
  }

  .file {
    max-width: 24rem;
    margin-top: var(--space-1);
    padding: var(--space-2);
    background: var(--panel);
  }

  .reply {
    position: absolute;
    top: var(--space-1);
    right: var(--space-2);
    opacity: 0;
  }

  article:hover .reply,
  .selected .reply {
    opacity: 1;
  }
</style>
