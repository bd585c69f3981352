import type { Item } from '../../../bridge/protocol';
import { nameAddressees } from '../../../format/addressees';
import type { Source } from '../../../state/queries/source';
import { t } from '../../../words/catalogue.svelte';

/** "To North", or "Engine 4 to North" where the sender is not the one who is looking. */
export function describeRoute(item: Item, { directory, desk }: Source): string {
  const [sender, party] = [directory.senderName(item), nameAddressees(item, directory)];
  if (!item.outgoing && item.party.kind !== 'group') return t('common-from-sender', { sender });
  const { chosen } = item;
  return item.outgoing && item.account === desk?.view.user
    ? t('history-route-from-desk', { chosen, party })
    : t('history-route', { sender, chosen, party });
}
