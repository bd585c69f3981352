import { onMount } from 'svelte';
import { SvelteSet } from 'svelte/reactivity';
import { ask, tell } from '../../bridge';
import type { AliasId, ConversationId, KeptDraft } from '../../bridge/protocol';
import { acrossReload } from '../across-reload';
import { partyKey, sameParty, type Place } from '../party';
import { session } from '../session.svelte';
import { Draft } from './draft.svelte';

/** Nothing is written to an unknown sender, so that draft holds the role that new ones begin with. */
const BLANK: KeptDraft = {
  party: { kind: 'unknown' },
  conversation: null,
  incident: null,
  text: '',
  files: [],
  choices: {},
};

/** Every place's draft, so that an attachment or a send outlives a look elsewhere. */
export class Drafts {
  readonly #open: Record<string, Draft> = {};
  readonly #begun = new SvelteSet<Draft>();
  #role = $state<AliasId | null>();

  /** The role that the user last chose. Null is their own name. */
  get role(): AliasId | null | undefined {
    return this.#role;
  }

  chooseRole(role: AliasId | null): void {
    this.#role = role;
    tell({ command: 'keep-draft', draft: { ...BLANK, choices: { role } } }).catch(
      session.showFailure,
    );
  }

  of(place: Place, conversation: ConversationId | null): Draft {
    const key = `${conversation ?? ''} ${partyKey(place)}`;
    return (this.#open[key] ??= new Draft(place, conversation, (draft) => {
      if (draft.isBegun) this.#begun.add(draft);
      else this.#begun.delete(draft);
    }));
  }

  /** Those in `place` that have words or files. */
  begunIn(place: Place): Draft[] {
    return [...this.#begun].filter((draft) => sameParty(draft.place, place));
  }

  /** Brings back what was stored. It is for the main window, as that is set up. */
  restore(): void {
    const unsaved = acrossReload('drafts', () =>
      Object.values(this.#open).flatMap((draft) => (draft.isUnsaved ? [draft.kept] : [])),
    );
    const latest = (unsaved ?? []).map((kept) => this.#restore(kept, false));
    onMount(() => void this.#load(latest).catch(session.showFailure));
  }

  async saveAll(): Promise<void> {
    await Promise.all(Object.values(this.#open).map((draft) => draft.save()));
  }

  async #load(newer: Draft[]): Promise<void> {
    for (const kept of await ask({ command: 'drafts' })) {
      const { role } = kept.choices;
      if (kept.party.kind !== 'unknown') {
        const draft = this.#at(kept);
        if (!draft.isBegun && !newer.includes(draft)) this.#restore(kept, true);
      } else if (role === null || typeof role === 'string') this.#role = role;
    }
  }

  #restore(kept: KeptDraft, isSaved: boolean): Draft {
    const draft = this.#at(kept);
    draft.restore(kept, isSaved);
    return draft;
  }

  #at({ party, incident, conversation }: KeptDraft): Draft {
    return this.of(incident ? { kind: 'incident', id: incident } : party, conversation);
  }
}
