import type { Alarm, AlarmId, Position, UnitState, UserId } from '../../bridge/protocol';
import { alarmLook, isUnsent } from '../../format/alarm';
import { plainLine } from '../../format/text';
import type { Directory } from '../../state/directory';
import { t } from '../../words/catalogue.svelte';
import { formatPosition } from './degrees';

export type PinKind = 'emergency' | 'imminent-peril' | 'inactive' | 'unit' | 'desk';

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
  return [
    { key: id, kind, position, name, note: alarmNote(alarm, live), user, at: null, alarm: id },
  ];
}

function unitPin(unit: UnitState, directory: Directory): Pin[] {
  const { user, position, position_at: at, status_text: status } = unit;
  if (!position) return [];
  const note = status === null ? null : plainLine(status);
  const name = directory.userName(user);
  const offNetwork = unit.position_off_network || unit.status_off_network;
  return [{ key: user, kind: 'unit', position, name, note, user, at, offNetwork, alarm: null }];
}

function deskPin(user: UserId, position: Position | null): Pin[] {
  if (!position) return [];
  const name = t('common-this-desk');
  return [{ key: 'desk', kind: 'desk', position, name, note: null, user, at: null, alarm: null }];
}

/** Alarms first. Whoever is just where their alarm is gets no second pin. */
export function listPins(
  alarms: Alarm[],
  units: UnitState[],
  desk: { user: UserId; position: Position | null },
  directory: Directory,
  live: boolean,
): Pin[] {
  const spot = ({ user, position }: Pin) => `${user ?? ''} ${formatPosition(position)}`;
  const raised = alarms.flatMap((alarm) => alarmPin(alarm, directory, live));
  const taken = new Set(raised.map(spot));
  const others = [
    ...deskPin(desk.user, desk.position),
    ...units.flatMap((unit) => unitPin(unit, directory)),
  ];
  return [...raised, ...others.filter((pin) => !taken.has(spot(pin)))];
}

/** An alarm's own pin, or failing that, wherever its sender is known to be. */
export function pinOf({ id, user }: Alarm, pins: Pin[]): Pin | undefined {
  return (
    pins.find((pin) => pin.alarm === id) ?? pins.find((pin) => user !== null && pin.user === user)
  );
}
