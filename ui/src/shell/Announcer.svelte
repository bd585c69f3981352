<!-- @component Tells a screen reader of each arrival, which the virtualised lists cannot. -->
<script lang="ts">
  import type { Item, ItemKey } from '../bridge/protocol';
  import { closedLook, isClosed } from '../format/protection';
  import { getDesk } from '../state/desk.svelte';
  import { follow } from '../state/feed';
  import { t } from '../words/catalogue.svelte';

  const desk = getDesk();
  let latest = $state.raw<Item>();
  let newest = 0;
  /** Each is announced again when it opens. */
  // eslint-disable-next-line svelte/prefer-svelte-reactivity -- Nothing is drawn from it.
  const locked = new Set<ItemKey>();

  follow({
    item(item) {
      if (item.protection === 'locked') locked.add(item.key);
      const hasOpened = item.protection === 'protected' && locked.delete(item.key);
      if (!hasOpened && !(item.unread && item.key > newest)) return;
      newest = Math.max(newest, item.key);
      latest = item;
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
    {#key latest}<p>{describe(latest)}</p>
      {#if isClosed(latest)}<p>
          {closedLook(latest).word}
        </p>{:else if latest.protection === 'exposed'}<p>{t('protection-exposed')}</p>{/if}{/key}
  {/if}
</div>
