import type { Fault, StandingFault } from '../../bridge/protocol';
import { countOf, formatCount } from '../../format/quantity';
import type { Directory } from '../../state/directory';

export type Kind = Fault['fault'];

export const KINDS: Record<Kind, { name: string; does: string }> = {
  refuse: { name: 'Refuse', does: 'Answers each request with a status of your choice.' },
  delay: { name: 'Delay', does: 'Waits before handling each MESSAGE and INVITE.' },
  drop: { name: 'Drop', does: 'Accepts each MESSAGE, and passes nothing on.' },
  repeat: { name: 'Repeat', does: 'Passes each MESSAGE on twice.' },
  reorder: {
    name: 'Reorder',
    does: 'Holds a MESSAGE back until the sender’s next has been passed on, or for 2 seconds.',
  },
  'cut-download': { name: 'Cut downloads', does: 'Cuts each HTTP download off.' },
  congest: { name: 'Congest', does: 'Treats requests that have no priority as under congestion.' },
  'warn-of-release': {
    name: 'Warn of release',
    does: 'Warns the sender of each new file that it will be released.',
  },
  restart: {
    name: 'Restart',
    does: 'Cuts every link, and forgets all but tokens and stored files.',
  },
  aggregate: { name: 'Aggregate', does: 'Gathers a group’s reports, and sends them as one.' },
};

export function describeFault(fault: Fault): string {
  switch (fault.fault) {
    case 'refuse': {
      const warning = fault.warning === null ? '' : `, warning ${fault.warning}`;
      return `Refuse ${fault.method ?? 'MESSAGE and INVITE'} with ${fault.status}${warning}`;
    }
    case 'delay':
      return `Delay by ${formatCount(fault.milliseconds)} ms`;
    case 'cut-download':
      return `Cut downloads after ${countOf(fault.octets, 'octet')}`;
    case 'congest':
      return `Congest, and ${fault.answer}`;
    case 'restart':
      return 'Restart at the next MESSAGE';
    case 'aggregate':
      return fault.seconds === 0
        ? 'Aggregate no reports'
        : `Aggregate reports for ${fault.seconds} s`;
    default:
      return KINDS[fault.fault].name;
  }
}

export function describeReach({ user, times }: StandingFault, directory: Directory): string {
  const whom = user === null ? 'everyone' : directory.mention(user);
  return `for ${whom}, ${times === null ? 'until switched off' : countOf(times, 'more time')}`;
}
