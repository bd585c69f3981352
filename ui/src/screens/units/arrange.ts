import type { Unit, UserId } from '../../bridge/protocol';
import { matcher } from '../../format/text';
import { secondsBetween } from '../../format/time';
import { isInside, type Board, type Column } from '../../state/board.svelte';
import { byName, type Directory } from '../../state/directory';

/** Positions this new count as equally so, or each report would move its row. */
const FRESH_SECONDS = 60;

export interface Facts {
  directory: Directory;
  lacks: ReadonlyMap<UserId, number>;
}

export function roleNames({ aliases }: Unit, directory: Directory): string {
  return aliases.map((id) => directory.aliasName(id)).join(', ');
}

/** The lower comes first, which is the worse. Words go by the alphabet, and before none. */
function rankOf(unit: Unit, by: Column, { directory, lacks }: Facts): number | string {
  const { user, signed_in, status_text, position_at, position_fault } = unit;
  if (by === 'presence') return [false, null, true].indexOf(signed_in);
  if (by === 'status') return status_text ?? '';
  if (by === 'role') return roleNames(unit, directory);
  if (by === 'lacks') return -(lacks.get(user) ?? 0);
  if (by === 'name') return 0;
  if (position_at === null) return 0;
  const isFresh = secondsBetween(position_at, Date.now()) < FRESH_SECONDS;
  return isFresh
    ? Number.MAX_SAFE_INTEGER - Number(position_fault !== null)
    : Date.parse(position_at);
}

function compare(a: number | string, b: number | string): number {
  if (typeof a === 'number' || typeof b === 'number') return Number(a) - Number(b);
  return a === b ? 0 : Number(a === '') - Number(b === '') || byName(a, b);
}

/** The board's rows. `units` come by name, and keep that order among equals. */
export function arrange(units: Unit[], { search, order, area }: Board, facts: Facts): UserId[] {
  const { directory } = facts;
  const matches = matcher(search);
  // By membership, so that a group also finds those who are signed out of it.
  const groupNames = new Map<UserId, string>();
  for (const id of search === '' ? [] : directory.groupIds) {
    const name = directory.groupName(id);
    for (const user of directory.usersIn([{ kind: 'group', id }]))
      groupNames.set(user, `${groupNames.get(user) ?? ''} ${name}`);
  }
  const wordsOf = (unit: Unit) =>
    [
      directory.userName(unit.user),
      unit.status_text,
      roleNames(unit, directory),
      groupNames.get(unit.user),
    ].join(' ');

  const rows = units
    .filter(({ position }) => !area || (position && isInside(area, position)))
    .filter((unit) => search === '' || matches(wordsOf(unit)))
    .map((unit) => ({ user: unit.user, rank: rankOf(unit, order.by, facts) }))
    .sort((a, b) => compare(a.rank, b.rank))
    .map(({ user }) => user);
  return order.reversed ? rows.reverse() : rows;
}
