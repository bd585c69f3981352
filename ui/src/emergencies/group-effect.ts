import type { Party, Priority } from '../bridge/protocol';
import { PRIORITY_LOOKS } from '../format/alarm';
import type { Directory } from '../state/directory';
import { emergencies } from '../state/emergencies.svelte';

/** "This puts North into emergency." Empty if no group's state would change. */
export function describeGroupEffect(
  party: Party,
  priority: Priority,
  directory: Directory,
): string {
  if (party.kind !== 'group' || priority === 'normal') return '';
  const present = emergencies.standingFor(party)?.priority;
  if (present === priority || present === 'emergency') return '';
  const state = PRIORITY_LOOKS[priority].word.toLowerCase();
  return `This puts ${directory.partyName(party)} into ${state}.`;
}
