import type { Alarm, AlarmId, Position, Unit, UserId } from '../../bridge/protocol';
import { alarmLook, isUnsent } from '../../format/alarm';
import { plainLine } from '../../format/text';
import type { Desk } from '../../state/desk.svelte';
import type { Directory } from '../../state/directory';
import { t } from '../../words/catalogue.svelte';
import { formatPosition } from './degrees';

export type PinKind = 'emergency' | 'imminent-peril' | 'inactive' | 'unit' | 'absent' | 'desk';

export type Located = Unit & { position: Position };

/** Something with a place on the map. */
export interface Pin {
  key: string;
  kind: PinKind;
  position: Position;
  name: string;
  /** A word or two beside the name. */
  note: string | null;
  user: UserId | null;
  /** When a unit reported the position. */
  at: string | null;
  /** The position or the status came with no server to vouch for it. */
  offNetwork?: boolean;
  alarm: AlarmId | null;
}

export function isUrgent({ kind }: Pin): boolean {
  return kind === 'emergency' || kind === 'imminent-peril';
}

export function isLocated(unit: Unit): unit is Located {
  return unit.position !== null;
}

function alarmNote(alarm: Alarm, live: boolean): string {
  if (alarm.state === 'cancelled') return t('common-cancelled');
  if (alarm.unverified) return t('protection-unverified');
  return live || isUnsent(alarm) ? alarmLook(alarm).word : t('common-last-known');
}

function alarmPin(alarm: Alarm, directory: Directory, live: boolean): Pin[] {
  const { id, position, user, state, priority } = alarm;
  if (!position) return [];
  const standing = priority === 'imminent-peril' ? priority : 'emergency';
  const kind = state === 'cancelled' || isUnsent(alarm) ? 'inactive' : standing;
  const name = directory.userName(user);
  const note = alarmNote(alarm, live);
  const offNetwork = alarm.off_network && !alarm.own;
  return [{ key: id, kind, position, name, note, user, at: null, offNetwork, alarm: id }];
}

function unitPin(unit: Located, directory: Directory): Pin {
  const { user, position, position_at, status_text: status } = unit;
  const kind = unit.signed_in === false ? 'absent' : 'unit';
  const note = kind === 'absent' ? t('units-signed-out') : status && plainLine(status);
  // Beside "Signed out", the position's time would be taken for that of the signing out.
  const at = kind === 'absent' ? null : position_at;
  const name = directory.userName(user);
  const offNetwork = unit.position_off_network || unit.status_off_network;
  return { key: user, kind, position, name, note, user, at, offNetwork, alarm: null };
}

function deskPin(user: UserId, position: Position | null): Pin[] {
  if (!position) return [];
  const name = t('common-this-desk');
  return [{ key: 'desk', kind: 'desk', position, name, note: null, user, at: null, alarm: null }];
}

/** Alarms first. Whoever is just where their alarm is gets no second pin. */
export function listPins(alarms: Alarm[], units: Located[], desk: Desk): Pin[] {
  const { directory, view } = desk;
  const spot = ({ user, position }: Pin) => `${user ?? ''} ${formatPosition(position)}`;
  const raised = alarms.flatMap((alarm) => alarmPin(alarm, directory, desk.hears(alarm)));
  const taken = new Set(raised.map(spot));
  const others = [
    ...deskPin(view.user, view.position),
    ...units.map((unit) => unitPin(unit, directory)),
  ];
  return [...raised, ...others.filter((pin) => !taken.has(spot(pin)))];
}

/** An alarm's own pin, or failing that, wherever its sender is known to be. */
export function pinOf({ id, user }: Alarm, pins: Pin[]): Pin | undefined {
  return (
    pins.find((pin) => pin.alarm === id) ?? pins.find((pin) => user !== null && pin.user === user)
  );
}
