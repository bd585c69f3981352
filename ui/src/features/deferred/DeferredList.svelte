<!-- @component Asks the network once. Each file then stays listed, to show what became of it. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import { ask } from '../../bridge';
  import type { Item, ItemKey } from '../../bridge/protocol';
  import EmptyState from '../../controls/EmptyState.svelte';
  import Loading from '../../controls/Loading.svelte';
  import { LiveItems } from '../../state/queries/live-items.svelte';
  import { t } from '../../words/catalogue.svelte';
  import DeferredEntry from './DeferredEntry.svelte';

  let { onretry, onshow }: { onretry: () => void; onshow: (item: Item) => void } = $props();

  let listed: ItemKey[] = [];
  const files = new LiveItems({
    async fetch() {
      const items = await ask({ command: 'deferred-list' });
      listed = items.map(({ key }) => key);
      return items;
    },
    includes: ({ key }) => listed.includes(key),
  });
</script>

{#if !files.loaded}
  <Loading what="list" problem={files.problem} {onretry} />
{:else if files.items.length === 0}
  <EmptyState
    icon={CircleCheck}
    title={t('dispatch-nothing-to-fetch')}
    text={t('dispatch-network-holds-no-file')}
  />
{:else}
  <ul>
    {#each files.items.toReversed() as item (item.key)}
      <DeferredEntry {item} onshow={() => onshow(item)} />
    {/each}
  </ul>
{/if}
