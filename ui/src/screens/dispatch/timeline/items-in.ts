import { ask } from '../../../bridge';
import type { ConversationId } from '../../../bridge/protocol';
import { conversationWith, type Place } from '../../../state/party';
import type { LiveItems } from '../../../state/queries/live-items.svelte';

type Source = ConstructorParameters<typeof LiveItems>[0];

export function itemsIn(place: Place, conversation: ConversationId | null, limit: number): Source {
  if (place.kind === 'inbox') {
    return {
      fetch: (before) => ask({ command: 'inbox', before, limit }),
      // What has been read stays until the reader leaves.
      includes: (item, isListed) => item.unread || isListed,
      pageSize: limit,
    };
  }
  if (place.kind === 'incident') {
    return {
      fetch: (before) => ask({ command: 'incident-items', incident: place.id, before, limit }),
      includes: (item) => item.incidents.includes(place.id),
      pageSize: limit,
    };
  }
  return {
    fetch: (before) => ask({ command: 'items', party: place, conversation, before, limit }),
    includes(item) {
      const its = conversationWith(item, place);
      return its !== undefined && (conversation === null || its === conversation);
    },
    pageSize: limit,
  };
}
