import { SvelteMap } from 'svelte/reactivity';
import type { Party, TextSession, UserId } from '../bridge/protocol';
import { follow } from './feed';
import { partyKey, sameParty } from './party';

export interface Ending {
  by: UserId | null;
  reason: string | null;
  at: number;
}

/** The live text sessions that are open, and how the last with each party ended. */
export class TextSessions {
  readonly #open: () => TextSession[];
  readonly #endings = new SvelteMap<string, Ending>();

  constructor(open: () => TextSession[]) {
    this.#open = open;
    follow({
      textSession: ({ party, open, by, reason }) => {
        if (open) this.dismissEnding(party);
        else this.#endings.set(partyKey(party), { by, reason, at: Date.now() });
      },
    });
  }

  with(party: Party): TextSession | undefined {
    return this.#open().find((session) => sameParty(session.party, party));
  }

  endingWith(party: Party): Ending | undefined {
    return this.#endings.get(partyKey(party));
  }

  dismissEnding(party: Party): void {
    this.#endings.delete(partyKey(party));
  }
}
