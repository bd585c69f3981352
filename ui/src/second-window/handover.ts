/** A second window has one screen. What needs another is handed to the main window. */
import { transport } from '../bridge';
import { toProblem } from '../bridge/problem';
import type { AlarmId, Item, Party, Subject } from '../bridge/protocol';
import { allShortcuts } from '../shell/shortcuts';
import type { Desk } from '../state/desk.svelte';
import { session } from '../state/session.svelte';

const CHANNEL = 'mcdata-handover';

type Handover =
  | { to: 'reveal' | 'edit'; item: Item }
  | { to: 'write'; party: Party }
  | { to: 'show-alarm'; alarm: AlarmId }
  | { to: 'show-on-wire'; subject: Subject; name: string }
  | { to: 'check'; command?: 'sign-in' }
  | { to: 'run-shortcut'; key: string };

let channel: BroadcastChannel | undefined;

function showFailure(error: unknown): void {
  session.error = toProblem(error);
}

export function showMainWindow(): void {
  transport.raiseMainWindow().catch(showFailure);
}

export function handOver(handover: Handover): void {
  channel ??= new BroadcastChannel(CHANNEL);
  // As text, since Svelte's proxies cannot be cloned.
  channel.postMessage(JSON.stringify(handover));
  showMainWindow();
}

/** For the main window. Returns a function that stops taking them. */
export function takeHandovers(desk: Desk): () => void {
  const incoming = new BroadcastChannel(CHANNEL);
  incoming.onmessage = ({ data }: MessageEvent<string>) =>
    carryOut(JSON.parse(data) as Handover, desk);
  return () => incoming.close();
}

function carryOut(handover: Handover, desk: Desk): void {
  const { navigation } = desk;
  navigation.dialog = null;
  switch (handover.to) {
    case 'reveal':
      return navigation.reveal(handover.item);
    case 'edit':
      return desk.edit(handover.item);
    case 'write':
      return navigation.write(handover.party);
    case 'show-alarm':
      return navigation.showAlarm(handover.alarm);
    case 'show-on-wire':
      return desk.showOnWire(handover.subject, handover.name);
    case 'check':
      return void desk.check(handover.command).catch(showFailure);
    case 'run-shortcut':
      return allShortcuts(desk)
        .find(({ key }) => key === handover.key)
        ?.run(desk);
  }
}
