import { onDestroy } from 'svelte';
import { SvelteMap } from 'svelte/reactivity';
import { ask, tell } from '../bridge';
import { toProblem } from '../bridge/problem';
import type {
  Alarm,
  AlarmId,
  Emergencies,
  Party,
  PriorityRequest,
  Problem,
} from '../bridge/protocol';
import { stands } from '../format/alarm';
import { follow } from './feed';
import { partyKey, sameParty } from './party';
import { session } from './session.svelte';
import { singleFlight } from './single-flight';

const NONE: Emergencies = {
  alarms: [],
  own_emergency: false,
  link_alarm: false,
  requests: [],
  sound: null,
};
const RETRY_MS = 1000;

function byParty(alarms: Alarm[]): Record<string, Alarm> {
  const entries = alarms.filter(stands).flatMap((alarm): [string, Alarm][] => {
    const { kind, group, user } = alarm;
    if (kind === 'group' && group) return [[partyKey({ kind: 'group', id: group }), alarm]];
    if (kind === 'alert' && user) return [[partyKey({ kind: 'user', id: user }), alarm]];
    return [];
  });
  return Object.fromEntries(entries);
}

/** The open alarms, and the user's own emergency state. */
class EmergencyStore {
  /** Why the alarms may be out of date. */
  problem = $state.raw<Problem | null>(null);
  #current = $state.raw<Emergencies | null>(null);
  /** Counts sign-ins, so that a late answer for one desk never shows on the next. */
  #signIn = 0;
  /** Failures that the desk does not keep on the alarm itself. */
  readonly #failures = new SvelteMap<AlarmId, Problem>();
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
  follow(): void {
    const refresh = () => void this.refresh();
    follow({ load: refresh, emergenciesChanged: refresh });
    onDestroy(() => {
      this.#signIn += 1;
      this.#current = null;
      this.problem = null;
      this.#failures.clear();
    });
  }

  readonly refresh: () => Promise<void> = singleFlight(async () => {
    const signIn = this.#signIn;
    try {
      const answer = await ask({ command: 'emergencies' });
      if (signIn !== this.#signIn) return;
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

  /** A group's state, or a unit's alert, while it stands. */
  standingFor(party: Party): Alarm | undefined {
    return this.#byParty[partyKey(party)];
  }

  /** The priority that the user has asked for on a live session or transfer with `party`. */
  requestFor(party: Party): PriorityRequest | undefined {
    return (this.#current ?? NONE).requests.find((request) => sameParty(request.party, party));
  }

  problemOf(alarm: Alarm): Problem | null {
    return this.#failures.get(alarm.id) ?? alarm.problem;
  }

  /** Never rejects: a failure ends up in `problemOf`. */
  async act(command: 'acknowledge' | 'cancel-alarm', alarm: AlarmId): Promise<void> {
    this.#failures.delete(alarm);
    try {
      await tell({ command, alarm });
    } catch (error) {
      const problem = toProblem(error);
      await this.refresh();
      // It took effect, and the standing notice already says that nothing is saved.
      const isSilenced = command === 'acknowledge' && this.find(alarm)?.acknowledged_at;
      if (isSilenced && session.explains(problem)) return;
      if (this.find(alarm)?.problem?.code !== problem.code) this.#failures.set(alarm, problem);
    }
  }
}

export const emergencies = new EmergencyStore();
