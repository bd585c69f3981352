<script lang="ts">
  import ReplyIcon from '@lucide/svelte/icons/reply';
  import DismissButton from '../../../controls/DismissButton.svelte';
  import { excerptLine } from '../../../format/protection';
  import { getDesk } from '../../../state/desk.svelte';
  import type { Answered } from '../../../state/sending/choices';
  import { t } from '../../../words/catalogue.svelte';
  import Sentence from '../../../words/Sentence.svelte';

  let { answered, oncancel }: { answered: Answered; oncancel: () => void } = $props();
  const desk = getDesk();
</script>

<div class="caption flex-row rule-below">
  <ReplyIcon />
  <p class="truncate fill">
    <Sentence
      key="composer-replying-to-sender"
      names={{ excerpt: excerptLine(answered.excerpt ?? '') }}
      >{#snippet sender()}<strong><bdi>{desk.directory.userName(answered.sender)}</bdi></strong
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
