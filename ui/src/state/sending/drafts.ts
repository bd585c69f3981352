import type { ConversationId, Party } from '../../bridge/protocol';
import { Draft } from './draft.svelte';
import { partyKey } from '../party';

/** The drafts opened so far, so that an attachment or a send outlives a look elsewhere. */
export class Drafts {
  readonly #open = new Map<string, Draft>();

  of(party: Party, conversation: ConversationId | null): Draft {
    const key = `${conversation ?? ''} ${partyKey(party)}`;
    const draft = this.#open.get(key) ?? new Draft(party, conversation);
    this.#open.set(key, draft);
    return draft;
  }

  locateFilesAgain(sizeLimit: (party: Party) => number): void {
    this.#open.forEach(({ attachment, party }) => attachment?.locateAgain(sizeLimit(party)));
  }

  async saveAll(): Promise<void> {
    await Promise.all([...this.#open.values()].map((draft) => draft.save()));
  }
}
