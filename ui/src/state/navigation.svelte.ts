import type { Alarm, AlarmId, ConversationId, Item, ItemKey } from '../bridge/protocol';
import type { FileSource } from '../bridge/transport';
import { leaving } from './leaving.svelte';
import { isWritable, placeOf, sameParty, type Place } from './party';

export type Screen =
  'dispatch' | 'units' | 'history' | 'emergencies' | 'trace' | 'lab' | 'settings' | 'assistant';

export type LabView = 'units' | 'broadcast' | 'keys' | 'faults' | 'suite';

/** Which of a party's conversations the timeline shows. */
export type Scope = { kind: 'all' } | { kind: 'new' } | { kind: 'one'; id: ConversationId };

/** The dialogs that belong to the workspace, rather than to one screen. */
type OpenDialog =
  | 'jump'
  | 'shortcuts'
  | 'deferred'
  | 'log-off'
  | 'off-network'
  | 'audience'
  | { release: Item }
  | { forward: Item }
  | { replace: Item; file: FileSource }
  | { incidentFrom: Alarm | null };

export function conversationOf(scope: Scope): ConversationId | null {
  return scope.kind === 'one' ? scope.id : null;
}

/** Where the dispatcher is looking. */
export class Navigation {
  screen = $state<Screen>('dispatch');
  labView = $state<LabView>('units');
  dialog = $state.raw<OpenDialog | null>(null);
  place = $state.raw<Place | null>(null);
  scope = $state.raw<Scope>({ kind: 'all' });
  selected = $state<ItemKey | null>(null);
  alarm = $state<AlarmId | null>(null);
  /** Set to ask for the keyboard focus, and cleared by the composer as it takes it. */
  composerWanted = $state(false);

  isOpen(place: Place): boolean {
    return this.place !== null && sameParty(this.place, place);
  }

  open(place: Place): void {
    this.screen = 'dispatch';
    if (this.isOpen(place)) return;
    this.place = place;
    this.narrow({ kind: 'all' });
  }

  /** Opens `place`, ready for typing. */
  write(place: Place): void {
    this.open(place);
    this.composerWanted = isWritable(place);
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
    this.open(placeOf(item));
    if (item.party.kind !== 'several') this.scope = { kind: 'one', id: item.conversation };
    this.selected = item.key;
  }
}
