import { createContext } from 'svelte';
import { ask, transport } from '../bridge';
import { toProblem } from '../bridge/problem';
import type { AliasId, AliasView, DeskView, Item, Party, Settings } from '../bridge/protocol';
import type { FileSource } from '../bridge/transport';
import { Directory } from './directory';
import type { Draft } from './draft.svelte';
import { Drafts } from './drafts';
import { Inquiry } from './inquiry.svelte';
import { LiveItems } from './live-items.svelte';
import { conversationOf, Navigation } from './navigation.svelte';
import { Releases } from './releases.svelte';
import { Roster } from './roster.svelte';
import { session } from './session.svelte';
import { TextSessions } from './text-sessions.svelte';
import { Transfers } from './transfers.svelte';

export function isInOutbox({ state }: Item): boolean {
  return state === 'waiting' || state === 'held' || state === 'sending';
}

/** The stores of one signed-in user. They end with the sign-in, so nothing leaks into the next. */
export class Desk {
  readonly view: DeskView;
  readonly settings: Settings;
  readonly directory: Directory;
  readonly navigation: Navigation;
  readonly roster = new Roster(() => this.directory);
  readonly transfers = new Transfers();
  readonly releases = new Releases();
  readonly textSessions = new TextSessions(() => this.view.sessions);
  readonly inquiry = new Inquiry();
  readonly drafts = new Drafts();
  readonly outbox = new LiveItems({
    fetch: () => ask({ command: 'outbox' }),
    includes: isInOutbox,
  });

  #chosenAlias = $state<AliasId | null>(null);

  constructor(view: () => DeskView, settings: () => Settings) {
    this.settings = $derived(settings());
    this.view = $derived(view());
    this.directory = $derived(new Directory(this.view));
    this.navigation = new Navigation(this.directory.parties[0] ?? null);
  }

  /** Whether what the screen shows is current, rather than last known. */
  get live(): boolean {
    return this.view.link.state === 'up' && session.outage === null;
  }

  /** With no link, those that will be activated again before the outbox goes. */
  get usableAliases(): AliasView[] {
    return this.view.aliases.filter(({ active, wanted }) => (this.live ? active : wanted));
  }

  /** The alias that the user sends as, in every conversation. */
  get alias(): AliasId | null {
    return this.usableAliases.find(({ id }) => id === this.#chosenAlias)?.id ?? null;
  }

  set alias(id: AliasId | null) {
    this.#chosenAlias = id;
  }

  /** Opens `party` with the cursor in the composer, and returns the draft that is there. */
  compose(party: Party): Draft {
    this.navigation.write(party);
    return this.drafts.of(party, conversationOf(this.navigation.scope));
  }

  attach(party: Party, files: FileSource[]): void {
    this.compose(party).attach(files, this.view.limits.file_size);
  }

  /** Asks for a file to attach for the open party. */
  async pickFile(): Promise<void> {
    const { party } = this.navigation;
    if (!party || party.kind === 'unknown') return;
    try {
      const file = await transport.pickFile();
      if (file) this.attach(party, [file]);
    } catch (error) {
      this.compose(party).sending.problem = toProblem(error);
    }
  }

  reply(item: Item): void {
    if (item.party.kind !== 'unknown') this.compose(item.party).replyTo = item;
  }
}

export const [getDesk, setDesk] = createContext<Desk>();
