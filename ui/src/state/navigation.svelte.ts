import type { AlarmId, ConversationId, Item, ItemKey, Party } from '../bridge/protocol';
import { leaving } from './leaving.svelte';
import { sameParty } from './party';

export type Screen =
  'dispatch' | 'history' | 'emergencies' | 'trace' | 'lab' | 'settings' | 'assistant';

export type LabView = 'units' | 'broadcast' | 'keys' | 'faults' | 'suite';

/** Which of a party's conversations the timeline shows. */
export type Scope = { kind: 'all' } | { kind: 'new' } | { kind: 'one'; id: ConversationId };

/** The dialogs that belong to the workspace, rather than to one screen. */
type OpenDialog = 'jump' | 'shortcuts' | 'deferred' | 'log-off' | 'off-network' | { release: Item };

export function conversationOf(scope: Scope): ConversationId | null {
  return scope.kind === 'one' ? scope.id : null;
}

/** Where the dispatcher is looking. */
export class Navigation {
  screen = $state<Screen>('dispatch');
  labView = $state<LabView>('units');
  dialog = $state.raw<OpenDialog | null>(null);
  party = $state.raw<Party | null>(null);
  scope = $state.raw<Scope>({ kind: 'all' });
  selected = $state<ItemKey | null>(null);
  alarm = $state<AlarmId | null>(null);
  /** Set to ask for the keyboard focus, and cleared by the composer as it takes it. */
  composerWanted = $state(false);

  isOpen(party: Party): boolean {
    return this.party !== null && sameParty(this.party, party);
  }

  open(party: Party): void {
    this.screen = 'dispatch';
    if (this.isOpen(party)) return;
    this.party = party;
    this.narrow({ kind: 'all' });
  }

  /** Opens `party`, ready for typing. */
  write(party: Party): void {
    this.open(party);
    this.composerWanted = party.kind !== 'unknown';
  }

  narrow(scope: Scope): void {
    this.scope = scope;
    this.selected = null;
  }

  showLab(view: LabView): void {
    this.screen = 'lab';
    this.labView = view;
  }

  showAlarm(id: AlarmId): void {
    leaving.answer?.(false);
    this.dialog = null;
    this.screen = 'emergencies';
    this.alarm = id;
  }

  /** Shows an item in its own conversation. */
  reveal(item: Item): void {
    this.dialog = null;
    this.open(item.party);
    this.scope = { kind: 'one', id: item.conversation };
    this.selected = item.key;
  }
}
