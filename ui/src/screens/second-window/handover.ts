/** A second window has one screen. What needs another is handed to the main window. */
import { transport } from '../../bridge';
import type { AlarmId, Item, Subject } from '../../bridge/protocol';
import { allShortcuts } from '../../shell/shortcuts';
import type { Desk } from '../../state/desk.svelte';
import type { Place } from '../../state/party';
import { session } from '../../state/session.svelte';

const CHANNEL = 'mcdata-handover';

type Handover =
  | { to: 'reveal'; item: Item }
  | { to: 'edit'; item: Item }
  | { to: 'write'; place: Place }
  | { to: 'show-alarm'; alarm: AlarmId }
  | { to: 'show-on-wire'; subject: Subject; name: string }
  | { to: 'check'; command?: 'sign-in' }
  | { to: 'run-shortcut'; key: string };

let channel: BroadcastChannel | undefined;

export function showMainWindow(): void {
  transport.raiseMainWindow().catch(session.showFailure);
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
  if (handover.to === 'reveal') navigation.reveal(handover.item);
  else if (handover.to === 'edit') desk.edit(handover.item);
  else if (handover.to === 'write') navigation.write(handover.place);
  else if (handover.to === 'show-alarm') navigation.showAlarm(handover.alarm);
  else if (handover.to === 'show-on-wire') desk.showOnWire(handover.subject, handover.name);
  else if (handover.to === 'check') desk.check(handover.command).catch(session.showFailure);
  else {
    const shortcut = allShortcuts(desk).find(({ key }) => key === handover.key);
    shortcut?.run(desk);
  }
}
