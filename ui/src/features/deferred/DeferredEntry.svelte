<script lang="ts">
  import MessagesSquare from '@lucide/svelte/icons/messages-square';
  import type { Item } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Time from '../../controls/Time.svelte';
  import FileHeading from '../items/FileHeading.svelte';
  import ItemMarks from '../items/ItemMarks.svelte';
  import ItemStatus from '../items/ItemStatus.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';

  let { item, onshow }: { item: Item; onshow: () => void } = $props();
  const desk = getDesk();

  const { file, party } = $derived(item);
  const sender = $derived(desk.directory.senderName(item));
  const origin = $derived(
    party.kind === 'group'
      ? t('dispatch-from-sender-in-group', { sender, group: desk.directory.partyName(party) })
      : t('common-from-sender', { sender }),
  );
</script>

{#if file}
  <li class="stack">
    <FileHeading name={file.name} size={file.size} notes={[origin]}>
      <ItemMarks {item} />
      {#if file.available_until}{@const at = file.available_until}
        <span class="caption"
          ><Sentence key="dispatch-until-time">{#snippet time()}<Time {at} />{/snippet}</Sentence
          ></span
        >
      {/if}
      <Button
        variant="quiet"
        icon={MessagesSquare}
        label={t('common-show-in-its-conversation')}
        onclick={onshow}
      />
    </FileHeading>
    <ItemStatus {item} />
  </li>
{/if}

<style>
  li {
    grid-template-columns: minmax(0, 1fr);
    padding: var(--space-3);
    border-bottom: 1px solid var(--line);
  }
</style>
