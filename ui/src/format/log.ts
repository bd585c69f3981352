import type { Act, LogEntry } from '../bridge/protocol';
import type { Directory } from '../state/directory';
import { PRIORITY_LOOKS, VERDICT_WORDS } from './alarm';

const ACT_WORDS: Record<Act, string> = {
  raised: 'Raised',
  moved: 'Moved',
  refused: 'Refused',
  acknowledged: 'Acknowledged',
  'cancel-requested': 'Asked to cancel',
  'cancel-refused': 'Not cancelled',
  cancelled: 'Cancelled',
  'unknown-cancelled': 'Unknown alert cancelled',
  closed: 'Closed',
  'own-emergency-began': 'Own emergency began',
  'own-emergency-ended': 'Own emergency ended',
  'link-lost': 'Link lost',
  'link-acknowledged': 'Link alarm silenced',
  'link-restored': 'Link restored',
};

export function describeAct({ act, kind, verdict }: LogEntry): string {
  if (verdict) return `${ACT_WORDS[act]}: ${VERDICT_WORDS[verdict].toLowerCase()}`;
  return act === 'cancelled' && kind === 'group' ? 'Ended' : ACT_WORDS[act];
}

/** "Alert from Engine 4 on North". Empty for an act that concerns the desk alone. */
export function describeSubject(entry: LogEntry, directory: Directory): string {
  const { kind, priority, user, group } = entry;
  const word = PRIORITY_LOOKS[priority ?? 'emergency'].word;
  const on = group === null ? '' : ` on ${directory.groupName(group)}`;
  const from = user === null ? '' : ` from ${directory.mention(user)}`;
  if (kind === 'group') return word + on;
  if (kind === 'item') return `${word} message${from}${on}`;
  if (kind === 'alert' || user !== null) return `Alert${from}${on}`;
  return group === null ? '' : directory.groupName(group);
}
