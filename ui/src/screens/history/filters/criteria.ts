import type { Status } from '../../../bridge/protocol';
import { priorityLooks } from '../../../format/alarm';
import { pathWords } from '../../../format/path';
import { filterWord } from '../../../format/status';
import type { Directory } from '../../../state/directory';
import type { IncidentNames } from '../../../state/queries/incident-names';
import type { Criteria, HistoryView } from '../../../state/queries/inquiry.svelte';
import { t } from '../../../words/catalogue.svelte';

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
  return view === 'emergencies' ? t('history-raised-by') : t('history-sender');
}

/** A chip for each criterion that is set. The search shows in its own box. */
export function chipsOf(
  criteria: Criteria,
  view: HistoryView,
  directory: Directory,
  incidents: IncidentNames,
): Chip[] {
  const { from, to, as_of, group, sender, recipient, status, lacking, priority, via, file_name } =
    criteria;
  const isOneDay = from === to;
  const chips: [string, string | false | null | undefined, Criteria][] = [
    [
      from?.endsWith('month') ? t('history-month') : t('history-day'),
      isOneDay && inWords(from),
      { from: null, to: null },
    ],
    [t('history-from'), !isOneDay && inWords(from), { from: null }],
    [t('history-to'), !isOneDay && inWords(to), { to: null }],
    [t('history-as-of'), inWords(as_of), { as_of: null }],
    [
      t('history-incident'),
      criteria.incident && incidents.nameOf(criteria.incident),
      { incident: null },
    ],
    [t('common-group'), group && directory.groupName(group), { group: null }],
    [senderWord(view), sender && directory.userName(sender), { sender: null }],
    [t('history-recipient'), recipient && directory.userName(recipient), { recipient: null }],
    [t('common-status'), status && filterWord(status), { status: null }],
    [
      t('history-only'),
      lacking && (recipient ? t('history-what-it-lacks') : t('history-what-someone-lacks')),
      { lacking: false },
    ],
    [t('common-priority'), priority && priorityLooks()[priority].word, { priority: null }],
    [t('common-path'), via && pathWords()[via], { via: null }],
    [t('history-file-name'), file_name, { file_name: null }],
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

/** The desk reads these in English, whatever the language. */
function inWords(time: string | null | undefined): string | null | undefined {
  if (time === 'this month') return t('history-this-month').toLowerCase();
  if (time === 'last month') return t('history-last-month').toLowerCase();
  if (time === 'today') return t('history-day-today');
  return time === 'yesterday' ? t('history-day-yesterday') : time;
}
