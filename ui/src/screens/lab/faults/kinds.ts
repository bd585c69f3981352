import type { Congestion, Fault, Habit, StandingFault } from '../../../bridge/protocol';
import type { Directory } from '../../../state/directory';
import { t } from '../../../words/catalogue.svelte';

export type Kind = Fault['fault'];

export const congestionOptions = (): { value: Congestion; label: string }[] => [
  { value: 'reject', label: t('common-reject') },
  { value: 'queue', label: t('common-queue') },
  { value: 'withhold', label: t('common-withhold') },
];

export const habitNames = (): Record<Habit, string> => ({
  'hang-up-at-ping': t('faults-habit-hang-up-at-ping'),
  'need-voice-tag': t('faults-habit-need-voice-tag'),
  'notify-by-user': t('faults-habit-notify-by-user'),
  'small-chunks': t('faults-habit-small-chunks'),
  'open-media': t('faults-habit-open-media'),
  'odd-challenge': t('faults-habit-odd-challenge'),
  'odd-tokens': t('faults-habit-odd-tokens'),
  'general-icsi': t('faults-habit-general-icsi'),
  gzip: t('faults-habit-gzip'),
  'no-etag': t('faults-habit-no-etag'),
  busy: t('faults-habit-busy'),
  redirect: t('faults-habit-redirect'),
  'need-user-agent': t('faults-habit-need-user-agent'),
});

export const faultKinds = (): Record<Kind, { name: string; does: string }> => ({
  refuse: { name: t('common-refuse'), does: t('faults-answers-each-request-with-status') },
  delay: { name: t('faults-delay'), does: t('faults-waits-before-handling-each-message') },
  drop: { name: t('faults-drop'), does: t('faults-accepts-each-message') },
  repeat: { name: t('faults-repeat'), does: t('faults-passes-each-message-on-twice') },
  reorder: {
    name: t('faults-reorder'),
    does: t('faults-holds-message-back-until-sender'),
  },
  'cut-download': {
    name: t('faults-cut-downloads'),
    does: t('faults-cuts-each-http-download-off'),
  },
  congest: { name: t('common-congest'), does: t('faults-treats-requests-that-have-no') },
  'warn-of-release': {
    name: t('faults-warn-of-release'),
    does: t('faults-warns-sender-of-each-new'),
  },
  restart: {
    name: t('faults-restart'),
    does: t('faults-cuts-every-link'),
  },
  aggregate: { name: t('faults-aggregate'), does: t('faults-gathers-group-reports') },
  habit: { name: t('faults-habit'), does: t('faults-behaves-as-another-vendors') },
});

export function nameOf(fault: Fault): string {
  return fault.fault === 'habit' ? habitNames()[fault.name] : faultKinds()[fault.fault].name;
}

export function describeFault(fault: Fault): string {
  switch (fault.fault) {
    case 'refuse': {
      const { status, warning } = fault;
      const method = fault.method ?? t('faults-message-and-invite');
      return warning === null
        ? t('faults-refuse-method-with-status', { method, status })
        : t('faults-refuse-with-warning', { method, status, warning });
    }
    case 'delay':
      return t('faults-delay-by-count-ms', { count: fault.milliseconds });
    case 'cut-download':
      return t('faults-cut-downloads-after-count-octets', { count: fault.octets });
    case 'congest':
      return t('faults-congest-and-answer', { answer: fault.answer });
    case 'restart':
      return t('faults-restart-at-next-message');
    case 'aggregate':
      return fault.seconds === 0
        ? t('faults-aggregate-no-reports')
        : t('faults-aggregate-reports-for-seconds-s', { seconds: String(fault.seconds) });
    default:
      return nameOf(fault);
  }
}

export function describeReach({ user, times }: StandingFault, directory: Directory): string {
  const whom = user === null ? t('faults-everyone') : directory.mention(user);
  return times === null
    ? t('faults-for-whom-until', { whom })
    : t('faults-for-whom', { whom, count: times });
}
