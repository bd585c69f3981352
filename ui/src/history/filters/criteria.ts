import type { Status } from '../../bridge/protocol';
import { PRIORITY_LOOKS } from '../../format/alarm';
import { PATH_WORDS } from '../../format/path';
import { statusLook } from '../../format/status';
import type { Directory } from '../../state/directory';
import type { Criteria, HistoryView } from '../../state/inquiry.svelte';

export const FILE_STATUSES: Status[] = [
  'downloaded',
  'accepted',
  'deferred',
  'no-report',
  'rejected',
  'expired',
  'failed',
];
export const TEXT_STATUSES: Status[] = ['read', 'delivered', 'no-report', 'undelivered', 'failed'];

export interface Chip {
  name: string;
  value: string;
  /** Takes it off again. */
  undo: Criteria;
}

export function senderWord(view: HistoryView): string {
  return view === 'emergencies' ? 'Raised by' : 'Sender';
}

/** A chip for each criterion that is set. The search shows in its own box. */
export function chipsOf(criteria: Criteria, view: HistoryView, directory: Directory): Chip[] {
  const { from, to, group, sender, recipient, status, lacking, priority, via, file_name } =
    criteria;
  const isOneDay = from === to;
  const chips: [string, string | false | null | undefined, Criteria][] = [
    ['Day', isOneDay && from, { from: null, to: null }],
    ['From', !isOneDay && from, { from: null }],
    ['To', !isOneDay && to, { to: null }],
    ['Group', group && directory.groupName(group), { group: null }],
    [senderWord(view), sender && directory.userName(sender), { sender: null }],
    ['Recipient', recipient && directory.userName(recipient), { recipient: null }],
    ['Status', status && statusLook(status, null).word, { status: null }],
    ['Only', lacking && (recipient ? 'What it lacks' : 'What someone lacks'), { lacking: false }],
    ['Priority', priority && PRIORITY_LOOKS[priority].word, { priority: null }],
    ['Path', via && PATH_WORDS[via], { via: null }],
    ['File name', file_name, { file_name: null }],
  ];
  return chips.flatMap(([name, value, undo]) => (value ? [{ name, value, undo }] : []));
}

/** The choices of a picker: none, and then each of `values`. */
export function anyOr<T>(
  none: string,
  values: T[],
  label: (value: T) => string,
): { value: T | null; label: string }[] {
  return [{ value: null, label: none }, ...values.map((value) => ({ value, label: label(value) }))];
}
