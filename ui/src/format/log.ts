import type { Act, LogEntry } from '../bridge/protocol';
import type { Directory } from '../state/directory';
import { t } from '../words/catalogue.svelte';
import { priorityLooks } from './alarm';

const actWords = (): Record<Act, string> => ({
  raised: t('common-raised'),
  moved: t('emergencies-moved'),
  refused: t('emergencies-refused'),
  acknowledged: t('common-acknowledged'),
  'cancel-requested': t('emergencies-asked-to-cancel'),
  'cancel-refused': t('common-not-cancelled'),
  cancelled: t('common-cancelled'),
  'unknown-cancelled': t('emergencies-unknown-alert-cancelled'),
  closed: t('common-closed'),
  'own-emergency-began': t('emergencies-own-emergency-began'),
  'own-emergency-ended': t('emergencies-own-emergency-ended'),
  'link-lost': t('emergencies-link-lost'),
  'link-acknowledged': t('emergencies-link-alarm-silenced'),
  'link-restored': t('emergencies-link-restored'),
});

export function describeAct(
  { act, kind, verdict, group: id, note }: LogEntry,
  directory: Directory,
): string {
  const group = id === null ? null : directory.groupName(id);
  if (group !== null && act === 'link-lost')
    return t('emergencies-could-not-hear-group', { group });
  if (group !== null && act === 'link-restored')
    return t('emergencies-hearing-group-again', { group });
  // The note says why, and no link need have failed.
  if (note !== null && act === 'link-lost') return t('emergencies-could-not-hear');
  if (verdict) return t('emergencies-act-with-verdict', { act: actWords()[act], verdict });
  return act === 'cancelled' && kind === 'group' ? t('emergencies-ended') : actWords()[act];
}

/** "Alert from Engine 4 on North". Empty for an act that concerns the desk alone. */
export function describeSubject(entry: LogEntry, directory: Directory, isAdHoc: boolean): string {
  const { act, kind, priority, user, group } = entry;
  if (act === 'link-lost' || act === 'link-restored') return '';
  const word = priorityLooks()[priority ?? 'emergency'].word;
  const on = group === null ? null : directory.groupName(group);
  if (kind === 'group') return describeOrigin(word, null, on);
  const from = user === null ? null : directory.mention(user);
  if (isAdHoc) return describeOrigin(t('emergencies-ad-hoc-alert'), from, null);
  if (kind === 'item') return describeOrigin(word, from, on);
  if (kind === 'alert' || user !== null) return describeOrigin(t('common-alert'), from, on);
  return on ?? '';
}

function describeOrigin(what: string, user: string | null, group: string | null): string {
  if (user === null) return group === null ? what : t('emergencies-what-on-group', { what, group });
  return group === null
    ? t('emergencies-what-from-user', { what, user })
    : t('emergencies-what-from-user-on-group', { what, user, group });
}
