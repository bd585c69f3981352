import { onDestroy } from 'svelte';
import { ask } from '../bridge';
import { toProblem } from '../bridge/problem';
import type {
  AliasId,
  GroupId,
  GroupPresence,
  Problem,
  Roster,
  Unit,
  UserId,
} from '../bridge/protocol';
import { follow, type PositionEvent } from './feed';
import { singleFlight } from './queries/single-flight';

const REST_MS = 80;
/** Positions come by the hundred each second, and each batch of them redraws the map. */
const BATCH_MS = 1000;

const NOBODY: Roster = { units: [], groups: [], roles: [], ad_hoc: [] };

/** A failed attempt leaves the last good position, and so does a report that is older than that. */
function withReport(unit: Unit, { latitude, longitude, measured_at, fault }: PositionEvent): Unit {
  const isOlder = Date.parse(measured_at ?? '') < Date.parse(unit.position_at ?? '');
  if (latitude === null || longitude === null || isOlder) return { ...unit, position_fault: fault };
  return {
    ...unit,
    position: { latitude, longitude },
    position_at: measured_at,
    position_off_network: false,
    position_fault: fault,
  };
}

/** Who is signed in, where they are, and who holds each role. */
class Units {
  problem = $state.raw<Problem | null>(null);
  #roster = $state.raw(NOBODY);
  readonly users = $derived(this.#roster.units.map(({ user }) => user));
  readonly roles = $derived(this.#roster.roles);
  /** The groups that the network has made. */
  readonly adHoc = $derived(this.#roster.ad_hoc);
  /** Why the server has not said of every group who is signed in, if it has given a reason. */
  readonly trouble = $derived(this.#roster.groups.find(({ trouble }) => trouble)?.trouble);
  /** With the positions that have come since the roster. */
  #byUser = $state.raw<Record<UserId, Unit>>({});
  readonly all = $derived(Object.values(this.#byUser));
  #reports: PositionEvent[] = [];
  #isFetching = false;
  #signIn = 0;

  get loaded(): boolean {
    return this.#roster !== NOBODY;
  }

  of(user: UserId): Unit | undefined {
    return this.#byUser[user];
  }

  presenceIn(group: GroupId): GroupPresence | undefined {
    return this.#roster.groups.find(({ id }) => id === group);
  }

  /** Null where the server has not said. */
  holdersOf(role: AliasId): UserId[] | null {
    return this.roles.find(({ id }) => id === role)?.holders ?? null;
  }

  isAdHoc(group: GroupId): boolean {
    return this.adHoc.some(({ id }) => id === group);
  }

  /** Keeps up for as long as the component being set up lives, which is one sign-in. */
  follow(): void {
    const refresh = () => void this.refresh();
    follow({
      load: refresh,
      unitsChanged: refresh,
      // Both say which units are free.
      emergenciesChanged: refresh,
      incidentsChanged: refresh,
      position: (report) => {
        // A hidden web view stops its timers, so the reports must not pile up for one.
        if (this.#reports.push(report) > this.#roster.units.length) this.#takeReports();
        else if (this.#reports.length === 1) setTimeout(() => this.#takeReports(), BATCH_MS);
      },
    });
    onDestroy(() => {
      this.#signIn += 1;
      this.#roster = NOBODY;
      this.#byUser = {};
      this.#reports = [];
      this.problem = null;
    });
  }

  readonly refresh = singleFlight(async () => {
    const signIn = this.#signIn;
    this.#isFetching = true;
    try {
      const roster = await ask({ command: 'roster' });
      if (signIn === this.#signIn) this.#take(roster);
    } catch (error) {
      if (signIn === this.#signIn) this.problem = toProblem(error);
    }
    this.#isFetching = false;
    this.#takeReports();
  }, REST_MS);

  #take(roster: Roster): void {
    // The directory and the list of parties are built anew whenever either of these is replaced.
    const kept = <T>(old: T, next: T) =>
      JSON.stringify(old) === JSON.stringify(next) ? old : next;
    const roles = kept(this.roles, roster.roles);
    this.#roster = { ...roster, roles, ad_hoc: kept(this.adHoc, roster.ad_hoc) };
    this.#byUser = Object.fromEntries(roster.units.map((unit) => [unit.user, unit]));
    this.problem = null;
  }

  /** They wait for an answer that is on its way, which may be older and would undo them. */
  #takeReports(): void {
    if (this.#isFetching || this.#reports.length === 0) return;
    const byUser = { ...this.#byUser };
    for (const report of this.#reports.splice(0)) {
      const unit = byUser[report.user];
      if (unit) byUser[report.user] = withReport(unit, report);
    }
    this.#byUser = byUser;
  }
}

export const units = new Units();
