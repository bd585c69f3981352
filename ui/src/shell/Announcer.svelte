<!-- @component Tells a screen reader of each arrival, which the virtualised lists cannot. -->
<script lang="ts">
  import type { Item } from '../bridge/protocol';
  import { getDesk } from '../state/desk.svelte';
  import { follow } from '../state/feed';
  import { t } from '../words/catalogue.svelte';

  const desk = getDesk();
  let latest = $state.raw<Item>();

  follow({
    item(item) {
      if (item.unread && item.key > (latest?.key ?? 0)) latest = item;
    },
  });

  function describe(item: Item): string {
    const kind = item.file ? 'file' : 'message';
    const sender = desk.directory.senderName(item);
    return item.party.kind === 'group'
      ? t('shell-new-item-in-group', { kind, sender, group: desk.directory.partyName(item.party) })
      : t('shell-new-item', { kind, sender });
  }
</script>

<div class="visually-hidden" aria-live="polite">
  {#if latest}
    {#key latest}<p>{describe(latest)}</p>{/key}
  {/if}
</div>
