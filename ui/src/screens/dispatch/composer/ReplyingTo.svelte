<script lang="ts">
  import ReplyIcon from '@lucide/svelte/icons/reply';
  import type { Item } from '../../../bridge/protocol';
  import DismissButton from '../../../controls/DismissButton.svelte';
  import { textOf } from '../../../format/protection';
  import { plainLine } from '../../../format/text';
  import { getDesk } from '../../../state/desk.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import Sentence from '../../../words/Sentence.svelte';

  let { item, oncancel }: { item: Item; oncancel: () => void } = $props();
  const desk = getDesk();
</script>

<div class="caption flex-row rule-below">
  <ReplyIcon />
  <p class="truncate fill">
    <Sentence
      key="composer-replying-to-sender"
      names={{ excerpt: plainLine(item.file?.name ?? textOf(item)) }}
      >{#snippet sender()}<strong><bdi>{desk.directory.senderName(item)}</bdi></strong
        >{/snippet}</Sentence
    >
  </p>
  <DismissButton label={t('common-stop-replying')} onclick={oncancel} />
</div>

<style>
  div {
    padding: var(--space-1) var(--space-2) var(--space-1) var(--space-3);
  }
</style>
