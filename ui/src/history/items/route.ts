import type { Item } from '../../bridge/protocol';
import type { Source } from '../../state/source';

/** "To North", or "Engine 4 to North" where the sender is not the one who is looking. */
export function describeRoute(item: Item, { directory, desk }: Source): string {
  const [sender, party] = [directory.senderName(item), directory.partyName(item.party)];
  if (!item.outgoing && item.party.kind !== 'group') return `From ${sender}`;
  const to = item.chosen ? `chosen members of ${party}` : party;
  return item.outgoing && item.account === desk?.view.user ? `To ${to}` : `${sender} to ${to}`;
}
