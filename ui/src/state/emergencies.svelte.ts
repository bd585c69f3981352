import { onDestroy, untrack } from 'svelte';
import { SvelteMap } from 'svelte/reactivity';
import { ask, tell } from '../bridge';
import { toProblem } from '../bridge/problem';
import type {
  Alarm,
  AlarmId,
  AlarmState,
  Emergencies,
  Party,
  PriorityRequest,
  Problem,
} from '../bridge/protocol';
import { isUnacknowledged, isUnsent, stands } from '../format/alarm';
import { follow } from './feed';
import { partyKey, sameParty } from './party';
import { session } from './session.svelte';
import { singleFlight } from './queries/single-flight';

const NONE: Emergencies = {
  alarms: [],
  own_emergency: false,
  link_alarm: false,
  requests: [],
  sound: null,
};
const RETRY_MS = 1000;
/** Longer than it takes to stop a finger that is already on its way down. */
const SETTLING_MS = 700;

function byParty(alarms: Alarm[]): Record<string, Alarm> {
  const entries = alarms.filter(stands).flatMap((alarm): [string, Alarm][] => {
    const { kind, group, user } = alarm;
    if (isUnsent(alarm)) return [];
    if (kind === 'group' && group) return [[partyKey({ kind: 'group', id: group }), alarm]];
    if (kind === 'alert' && user) return [[partyKey({ kind: 'user', id: user }), alarm]];
    return [];
  });
  return Object.fromEntries(entries);
}

/** Those that ring and did not before, or not with this priority. */
function newCalls(before: Alarm[], after: Alarm[]): Alarm[] {
  const ringing = new Map(before.filter(isUnacknowledged).map((it) => [it.id, it.priority]));
  return after.filter((it) => isUnacknowledged(it) && ringing.get(it.id) !== it.priority);
}

/** The open alarms, and the user's own emergency state. */
class EmergencyStore {
  /** Why the alarms may be out of date. */
  problem = $state.raw<Problem | null>(null);
  /** Counts the calls that have rung. */
  calls = $state(0);
  /** A new call has just taken the place of one that was ringing, so a press was meant for that. */
  isSettling = $state(false);
  #live = $state(false);
  #settling: ReturnType<typeof setTimeout> | undefined;
  /** For each alarm, the count at its latest call. */
  readonly #latestCalls = new SvelteMap<AlarmId, number>();
  #current = $state.raw<Emergencies | null>(null);
  /** Counts sign-ins, so that a late answer for one desk never shows on the next. */
  #signIn = 0;
  /** Failures that the desk does not keep on the alarm itself. Each holds only in that state. */
  readonly #failures = new SvelteMap<AlarmId, { problem: Problem; state?: AlarmState }>();
  readonly #byParty = $derived(byParty(this.alarms));

  get loaded(): boolean {
    return this.#current !== null;
  }

  /** In the strip's order. */
  get alarms(): Alarm[] {
    return (this.#current ?? NONE).alarms;
  }

  get ownEmergency(): boolean {
    return (this.#current ?? NONE).own_emergency;
  }

  get linkAlarm(): boolean {
    return (this.#current ?? NONE).link_alarm;
  }

  /** Keeps up for as long as the component being set up lives, which is one sign-in. */
  follow(isLive: () => boolean): void {
    const live = $derived(isLive());
    $effect(() => {
      this.#live = live;
      if (live) untrack(() => this.#failures.clear());
    });
    const refresh = () => void this.refresh();
    follow({ load: refresh, emergenciesChanged: refresh });
    onDestroy(() => {
      this.#signIn += 1;
      this.#current = null;
      this.problem = null;
      this.#failures.clear();
      this.#latestCalls.clear();
    });
  }

  readonly refresh: () => Promise<void> = singleFlight(async () => {
    const signIn = this.#signIn;
    try {
      const answer = await ask({ command: 'emergencies' });
      if (signIn !== this.#signIn) return;
      this.#noteCalls(answer.alarms);
      this.#current = answer;
      this.problem = null;
    } catch (error) {
      if (signIn !== this.#signIn) return;
      this.problem = toProblem(error);
      // The change that was missed may have been an alert, and no further event need come.
      setTimeout(() => signIn === this.#signIn && void this.refresh(), RETRY_MS);
    }
  });

  find(id: AlarmId | null): Alarm | undefined {
    return this.alarms.find((alarm) => alarm.id === id);
  }

  /** Changes when `alarm` is a new call, and so no longer what the user saw. */
  callOf({ id, priority }: Alarm): string {
    return [id, priority, this.#latestCalls.get(id)].join(' ');
  }

  /** A group's state, or a unit's alert, while it stands. */
  standingFor(party: Party): Alarm | undefined {
    return this.#byParty[partyKey(party)];
  }

  /** The priority that the user has asked for on a live session or transfer with `party`. */
  requestFor(party: Party): PriorityRequest | undefined {
    return (this.#current ?? NONE).requests.find((request) => sameParty(request.party, party));
  }

  problemOf(alarm: Alarm): Problem | null {
    const failure = this.#failures.get(alarm.id);
    if (failure?.state === alarm.state) return failure.problem;
    // These say that the alert is being sent again, which takes a link.
    const isRetried = alarm.state === 'raising' || alarm.problem?.code === 'no-receipt';
    return isRetried && !this.#live ? null : alarm.problem;
  }

  /** Never rejects: a failure ends up in `problemOf`. */
  async act(command: 'acknowledge' | 'cancel-alarm', alarm: AlarmId): Promise<void> {
    if (command === 'acknowledge' && this.isSettling) return;
    this.#failures.delete(alarm);
    try {
      const priority = this.find(alarm)?.priority;
      await tell(command === 'acknowledge' ? { command, alarm } : { command, alarm, priority });
    } catch (error) {
      const problem = toProblem(error);
      await this.refresh();
      // It took effect, and the standing notice already says that nothing is saved.
      const isSilenced = command === 'acknowledge' && this.find(alarm)?.acknowledged_at;
      if (isSilenced && session.explains(problem)) return;
      const { state, problem: kept } = this.find(alarm) ?? {};
      if (kept?.code !== problem.code) this.#failures.set(alarm, { problem, state });
    }
  }

  #noteCalls(alarms: Alarm[]): void {
    const calls = newCalls(this.alarms, alarms);
    for (const { id } of calls) this.#latestCalls.set(id, ++this.calls);
    const wereRinging = this.alarms.filter(isUnacknowledged).length;
    if (calls[0] && alarms.indexOf(calls[0]) < wereRinging) {
      this.isSettling = true;
      clearTimeout(this.#settling);
      this.#settling = setTimeout(() => (this.isSettling = false), SETTLING_MS);
    }
  }
}

export const emergencies = new EmergencyStore();
