import type { Party, Priority } from '../../bridge/protocol';
import type { Directory } from '../../state/directory';
import { emergencies } from '../../state/emergencies.svelte';
import { t } from '../../words/catalogue.svelte';

/** "This puts North into emergency." Empty if no group's state would change. */
export function describeGroupEffect(
  party: Party,
  priority: Priority,
  directory: Directory,
): string {
  if (party.kind !== 'group' || priority === 'normal') return '';
  const present = emergencies.standingFor(party)?.priority;
  if (present === priority || present === 'emergency') return '';

  return t('emergencies-group-effect', { priority, party: directory.partyName(party) });
}
