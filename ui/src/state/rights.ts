import type { Alarm, GroupView, Priority } from '../bridge/protocol';

/** The reason for each right that is withheld. */
export type Denied = GroupView['denied'];

/** Why `priority` may not be used, if it may not. */
export function priorityDenial(denied: Denied, priority: Priority): string | undefined {
  return priority === 'normal' ? undefined : denied[priority];
}

/** Why a group's state may not be ended. A profile has no say on an emergency: the server decides. */
export function endingDenial(denied: Denied, priority: Priority): string | undefined {
  return priority === 'imminent-peril' ? denied['cancel-imminent-peril'] : undefined;
}

/** Why `alarm` may not be cancelled, if it may not. What the server has not taken needs no right. */
export function cancelDenial(denied: Denied, alarm: Alarm): string | undefined {
  if (alarm.state === 'raising') return undefined;
  if (alarm.kind === 'group') return endingDenial(denied, alarm.priority);
  return denied[alarm.own ? 'cancel-own-alert' : 'cancel-alert'];
}

/** The reasons against any of `priorities`, each once. */
export function priorityDenials(denied: Denied, priorities: Priority[]): string | undefined {
  const reasons = new Set(priorities.flatMap((priority) => priorityDenial(denied, priority) ?? []));
  return reasons.size > 0 ? [...reasons].join(' ') : undefined;
}
