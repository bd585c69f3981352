import type { AlarmId, DeskView, Item, Settings, Subject } from '../../bridge/protocol';
import type { Side } from '../../bridge/transport';
import { Desk } from '../../state/desk.svelte';
import { Navigation } from '../../state/navigation.svelte';
import type { Place } from '../../state/party';
import { handOver } from './handover';

class SideNavigation extends Navigation {
  constructor(side: Side) {
    super();
    this.screen = side === 'map' ? 'emergencies' : 'history';
  }

  override write(place: Place): void {
    handOver({ to: 'write', place });
  }

  override reveal(item: Item): void {
    handOver({ to: 'reveal', item });
  }

  override showAlarm(alarm: AlarmId): void {
    if (this.screen === 'emergencies') super.showAlarm(alarm);
    else handOver({ to: 'show-alarm', alarm });
  }
}

/** The desk of a second window. It never leaves its screen, and so opens no draft and reads no message. */
export class SideDesk extends Desk {
  constructor(view: () => DeskView, settings: () => Settings, side: Side) {
    super(view, settings, new SideNavigation(side));
  }

  override edit(item: Item): void {
    handOver({ to: 'edit', item });
  }

  override showOnWire(subject: Subject, name: string): void {
    handOver({ to: 'show-on-wire', subject, name });
  }

  override check(command?: 'sign-in'): Promise<void> {
    handOver({ to: 'check', command });
    return Promise.resolve();
  }
}
