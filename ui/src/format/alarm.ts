import CircleCheck from '@lucide/svelte/icons/circle-check';
import CircleQuestionMark from '@lucide/svelte/icons/circle-question-mark';
import ClockIcon from '@lucide/svelte/icons/clock';
import MessageSquare from '@lucide/svelte/icons/message-square';
import OctagonAlert from '@lucide/svelte/icons/octagon-alert';
import Siren from '@lucide/svelte/icons/siren';
import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
import type { Alarm, Priority, Verdict } from '../bridge/protocol';
import type { Directory } from '../state/directory';
import type { Look } from './status';
import { formatMinute, formatShortDate, sameDay } from './time';

export const PRIORITY_LOOKS: Record<Priority, Look> = {
  normal: { word: 'Normal', icon: MessageSquare, tone: 'neutral' },
  'imminent-peril': { word: 'Imminent peril', icon: OctagonAlert, tone: 'warn' },
  emergency: { word: 'Emergency', icon: Siren, tone: 'emergency' },
};

export const VERDICT_WORDS: Record<Verdict, string> = {
  real: 'Real',
  'false-alarm': 'False alarm',
  test: 'Test',
};

export function stands({ state }: Alarm): boolean {
  return state === 'raising' || state === 'active' || state === 'cancelling';
}

export function isUnacknowledged(alarm: Alarm): boolean {
  return alarm.acknowledged_at === null;
}

/** Once cancelled and seen, an alarm only waits for its verdict, and gives up its colour. */
export function alarmLook(alarm: Alarm): Look {
  const look = PRIORITY_LOOKS[alarm.priority];
  const isOver = alarm.state === 'cancelled' && !isUnacknowledged(alarm);
  return isOver ? { ...look, tone: 'neutral' } : look;
}

/** Whom an alarm is about, and then what it is: "Engine 4", "Alert on North". */
export function describeAlarm(alarm: Alarm, directory: Directory): { who: string; what: string } {
  const user = directory.userName(alarm.user);
  const group = alarm.group === null ? null : directory.groupName(alarm.group);
  const alias = alarm.alias === null ? '' : ` as ${directory.aliasName(alarm.alias)}`;
  if (alarm.kind === 'group') {
    const by = alarm.user === null ? '' : `, set by ${directory.mention(alarm.user)}`;
    return { who: group ?? 'Unknown group', what: `Whole group${by}` };
  }
  const what =
    alarm.kind === 'alert' ? `Alert on ${group ?? 'no group'}` : `Message to ${group ?? 'you'}`;
  return { who: user + alias, what };
}

/** What sets an alarm apart from one that simply stands. `live` is whether the link is up. */
export function alarmCondition(alarm: Alarm, directory: Directory, live: boolean): Look | null {
  const isGroup = alarm.kind === 'group';
  if (alarm.state === 'raising') {
    return { word: live ? 'Sending' : 'Not sent yet: no link', icon: ClockIcon, tone: 'warn' };
  }
  if (alarm.state === 'refused')
    return { word: 'Refused: no help was called', icon: TriangleAlert, tone: 'warn' };
  if (alarm.state === 'cancelled') {
    const by = alarm.cancelled_by === null ? '' : ` by ${directory.mention(alarm.cancelled_by)}`;
    const unseen = isUnacknowledged(alarm) ? ', not yet seen' : '';
    const word = `${isGroup ? 'Ended' : 'Cancelled'}${by}${unseen}`;
    return { word, icon: CircleCheck, tone: 'neutral' };
  }
  if (alarm.kind === 'item') return null;
  if (!live) return { word: 'Last known', icon: CircleQuestionMark, tone: 'warn' };
  if (alarm.state === 'cancelling') {
    return { word: isGroup ? 'Ending' : 'Cancelling', icon: ClockIcon, tone: 'neutral' };
  }
  const since = alarm.unconfirmed_since;
  if (since === null) return null;
  const day = sameDay(since, Date.now()) ? '' : `${formatShortDate(since)} `;
  const word = `Not confirmed since ${day}${formatMinute(since)}`;
  return { word, icon: CircleQuestionMark, tone: 'warn' };
}
