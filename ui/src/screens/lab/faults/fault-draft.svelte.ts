import { localProblem, ProblemError } from '../../../bridge/problem';
import type { Congestion, Fault, Habit, StandingFault, UserId } from '../../../bridge/protocol';
import { t } from '../../../words/catalogue.svelte';
import type { Kind } from './kinds';

const BILLION = 1_000_000_000;

function whole(typed: string, what: string, least: number, most: number): number {
  const number = /^\d+$/.test(typed.trim()) ? Number(typed) : NaN;
  if (number >= least && number <= most) return number;
  const sentence = t('faults-what-must-be-whole-number', { what, least, count: most });
  throw new ProblemError(localProblem('mistyped-fault', sentence));
}

const optional: (...terms: Parameters<typeof whole>) => number | null = (typed, ...terms) =>
  typed.trim() === '' ? null : whole(typed, ...terms);

/** A fault as typed. Reading it throws a problem that names the field at fault. */
export class FaultDraft {
  kind = $state<Kind>('refuse');
  status = $state('403');
  warning = $state('');
  method = $state<string | null>(null);
  milliseconds = $state('3000');
  octets = $state('1000');
  answer = $state<Congestion>('reject');
  later = $state(false);
  seconds = $state('5');
  habit = $state<Habit>('hang-up-at-ping');
  user = $state<UserId | null>(null);
  times = $state('');

  /** It happens once and at once, and nothing is left on. */
  get isAct(): boolean {
    return this.kind === 'restart' && !this.later;
  }

  get takesCount(): boolean {
    return !this.isAct && this.kind !== 'congest' && this.kind !== 'aggregate';
  }

  fault(): Fault {
    const fault = this.kind;
    switch (fault) {
      case 'refuse':
        return {
          fault,
          status: whole(this.status, t('faults-status'), 400, 699),
          warning: optional(this.warning, t('faults-warning'), 100, 999),
          method: this.method,
        };
      case 'delay':
        return { fault, milliseconds: whole(this.milliseconds, t('faults-the-delay'), 0, 600_000) };
      case 'cut-download':
        return { fault, octets: whole(this.octets, t('faults-octets'), 0, BILLION) };
      case 'congest':
        return { fault, answer: this.answer };
      case 'restart':
        return { fault, later: this.later };
      case 'aggregate':
        return { fault, seconds: whole(this.seconds, t('faults-the-seconds'), 0, 86_400) };
      case 'habit':
        return { fault, name: this.habit };
      default:
        return { fault };
    }
  }

  standing(): StandingFault {
    return {
      ...this.fault(),
      user: this.isAct ? null : this.user,
      times: this.takesCount ? optional(this.times, t('faults-count'), 1, BILLION) : null,
    };
  }
}
