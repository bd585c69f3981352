import CircleCheck from '@lucide/svelte/icons/circle-check';
import CircleQuestionMark from '@lucide/svelte/icons/circle-question-mark';
import ClockIcon from '@lucide/svelte/icons/clock';
import MessageSquare from '@lucide/svelte/icons/message-square';
import OctagonAlert from '@lucide/svelte/icons/octagon-alert';
import Siren from '@lucide/svelte/icons/siren';
import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
import type { Alarm, Priority, Verdict } from '../bridge/protocol';
import type { Directory } from '../state/directory';
import { t } from '../words/catalogue.svelte';
import type { Look } from './status';
import { plainLine } from './text';
import { formatSince } from './time';

export const priorityLooks = (): Record<Priority, Look> => ({
  normal: { word: t('emergencies-normal'), icon: MessageSquare, tone: 'neutral' },
  'imminent-peril': { word: t('common-imminent-peril'), icon: OctagonAlert, tone: 'warn' },
  emergency: { word: t('common-emergency'), icon: Siren, tone: 'emergency' },
});

export const verdictWords = (): Record<Verdict, string> => ({
  real: t('emergencies-real'),
  'false-alarm': t('emergencies-false-alarm'),
  test: t('emergencies-test'),
});

export function stands({ state }: Alarm): boolean {
  return state === 'raising' || state === 'active' || state === 'cancelling';
}

/** The user's own alert, of which the network knows nothing. */
export function isUnsent({ state }: Alarm): boolean {
  return state === 'raising' || state === 'refused';
}

export function isUnacknowledged(alarm: Alarm): boolean {
  return alarm.acknowledged_at === null;
}

/** Once cancelled and seen, an alarm only waits for its verdict, and gives up its colour. */
export function alarmLook(alarm: Alarm): Look {
  if (isUnsent(alarm)) {
    const word = alarm.off_network ? t('off-network-not-heard') : t('emergencies-not-sent');
    return { word, icon: TriangleAlert, tone: 'warn' };
  }
  const look = priorityLooks()[alarm.priority];
  const isOver = alarm.state === 'cancelled' && !isUnacknowledged(alarm);
  return isOver ? { ...look, tone: 'neutral' } : look;
}

/** Whom an alarm is about, and then what it is: "Engine 4", "Alert on North". */
export function describeAlarm(alarm: Alarm, directory: Directory): { who: string; what: string } {
  const user = directory.userName(alarm.user);
  const group = alarm.group === null ? null : directory.groupName(alarm.group);
  if (alarm.kind === 'group') {
    const what =
      alarm.user === null
        ? t('common-whole-group')
        : t('emergencies-whole-group', { user: directory.mention(alarm.user) });
    return { who: group ?? t('emergencies-unknown-group'), what };
  }
  const who =
    alarm.alias === null
      ? user
      : t('emergencies-user-as-alias', { user, alias: directory.aliasName(alarm.alias) });
  if (alarm.ad_hoc) {
    // Its group is an ID that the network made up.
    const about = alarm.ad_hoc.information ?? alarm.ad_hoc.criteria;
    const what = about
      ? t('emergencies-ad-hoc-alert-about', { about: plainLine(about) })
      : t('emergencies-ad-hoc-alert');
    return { who, what };
  }
  if (alarm.kind === 'alert') {
    if (group === null && alarm.unverified) return { who, what: t('common-alert') };
    return {
      who,
      what:
        group === null ? t('emergencies-alert-on-no-group') : t('common-alert-on-group', { group }),
    };
  }
  // A session, or a declaration on a group whose state is set already.
  if (alarm.item === null) {
    if (alarm.user === null && group === null) return { who, what: t('emergencies-no-details') };
    const what =
      group === null
        ? t('emergencies-declared-to-you')
        : t('emergencies-declared-on-group', { group });
    return { who, what };
  }
  return {
    who,
    what:
      group === null
        ? t('emergencies-message-to-you')
        : t('emergencies-message-to-group', { group }),
  };
}

/** What sets an alarm apart from one that simply stands. `live` is whether the desk would hear of a change. */
export function alarmCondition(alarm: Alarm, directory: Directory, live: boolean): Look | null {
  const isGroup = alarm.kind === 'group';
  if (alarm.state === 'raising' && alarm.off_network && live)
    return { word: t('off-network-nobody-has-answered'), icon: ClockIcon, tone: 'warn' };
  if (alarm.state === 'raising') {
    const sending = alarm.problem ? t('emergencies-trying-again') : t('common-sending');
    return { word: live ? sending : t('emergencies-not-sent-yet'), icon: ClockIcon, tone: 'warn' };
  }
  if (alarm.state === 'refused')
    return { word: t('emergencies-refused-no-help-was-called'), icon: TriangleAlert, tone: 'warn' };
  if (alarm.state === 'cancelled') {
    const [kind, by] = [alarm.kind, alarm.cancelled_by];
    const state =
      by === null
        ? t('emergencies-over', { kind })
        : t('emergencies-over-by', { kind, user: directory.mention(by) });
    const word = isUnacknowledged(alarm) ? t('emergencies-state-not-yet-seen', { state }) : state;
    return { word, icon: CircleCheck, tone: 'neutral' };
  }
  if (alarm.kind === 'item') return null;
  if (!live) return { word: t('common-last-known'), icon: CircleQuestionMark, tone: 'warn' };
  if (alarm.state === 'cancelling') {
    return {
      word: isGroup ? t('emergencies-ending') : t('emergencies-cancelling'),
      icon: ClockIcon,
      tone: 'neutral',
    };
  }
  const since = alarm.unconfirmed_since;
  if (since === null) return null;
  const time = formatSince(since);
  const word = alarm.off_network
    ? t('off-network-contact-lost-since', { time })
    : t('emergencies-not-confirmed-since-time', { time });
  return { word, icon: CircleQuestionMark, tone: 'warn' };
}
