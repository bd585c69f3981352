<!-- @component What an item is and between whom, in two lines. -->
<script lang="ts">
  import type { Item } from '../../../bridge/protocol';
  import { isClosed, textOf } from '../../../format/protection';
  import { plainLine } from '../../../format/text';
  import { versionWord } from '../../../format/version';
  import FileHeading from '../../../features/items/FileHeading.svelte';
  import { getSource } from '../../../state/queries/source';
  import { t } from '../../../words/catalogue.svelte';
  import { describeRoute } from './route';

  let { item }: { item: Item } = $props();
  const source = getSource();

  const route = $derived(describeRoute(item, source));
</script>

{#if item.file}
  {@const { name, size, mandatory } = item.file}
  <FileHeading
    {name}
    {size}
    notes={[versionWord(item), route, mandatory && t('common-mandatory')]}
  />
{:else}
  <p class={['truncate', isClosed(item) ? 'closed muted' : 'text']}>
    <bdi>{plainLine(textOf(item))}</bdi>
  </p>
  <p class="caption truncate">
    {route}
    {#if item.reply_to}· {t('history-a-reply')}{/if}
  </p>
{/if}

<style>
  .text {
    font-weight: var(--weight-medium);
  }

  .closed {
    font-style: italic;
  }
</style>
