<!-- @component A message's words. Of one that cannot be read, only those that came in clear. -->
<script lang="ts">
  import type { Item } from '../../bridge/protocol';
  import { isClosed, textOf } from '../../format/protection';
  import { t } from '../../words/catalogue.svelte';
  import MessageText from './MessageText.svelte';

  let { item }: { item: Item } = $props();

  const inClear = $derived(item.text?.split('\n').slice(0, -1).join('\n'));
</script>

{#if isClosed(item)}
  <p class="muted">
    <i>{item.priority === 'emergency' ? t('protection-may-be-alert') : textOf(item)}</i>
  </p>
  {#if inClear}
    <p class="caption">{t('protection-this-came-in-clear')}</p>
    <MessageText text={inClear} />
  {/if}
{:else}
  <MessageText text={textOf(item)} />
{/if}
