<!-- @component Tells a screen reader of each arrival, which the virtualised lists cannot. -->
<script lang="ts">
  import type { Item } from '../bridge/protocol';
  import { getDesk } from '../state/desk.svelte';
  import { follow } from '../state/feed';

  const desk = getDesk();
  let latest = $state.raw<Item>();

  follow({
    item(item) {
      if (item.unread && item.key > (latest?.key ?? 0)) latest = item;
    },
  });

  function describe(item: Item): string {
    const where = item.party.kind === 'group' ? ` in ${desk.directory.partyName(item.party)}` : '';
    return `New ${item.file ? 'file' : 'message'} from ${desk.directory.senderName(item)}${where}`;
  }
</script>

<div class="visually-hidden" aria-live="polite">
  {#if latest}
    {#key latest}<p>{describe(latest)}</p>{/key}
  {/if}
</div>
