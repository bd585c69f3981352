import { SvelteSet } from 'svelte/reactivity';
import { ask, tell } from '../bridge';
import { toProblem } from '../bridge/problem';
import type { Command, Problem, Session } from '../bridge/protocol';
import { setLanguage } from '../words/catalogue.svelte';
import { openFeed, reloadAll } from './feed';
import { singleFlight } from './queries/single-flight';

const SKEW_MS = 60_000;
const IMPOSED = ['asked-to-move', 'moved', 'role-lost'];

/** The page has lost the desk itself, as opposed to the desk losing the network. */
export interface Outage {
  problem: Problem;
  since: number;
}

/** Who is signed in, with what settings, and whether the desk can be heard at all. */
class SessionStore {
  current = $state.raw<Session | null>(null);
  outage = $state.raw<Outage | null>(null);
  /** The latest error that belongs to no item, until it is dismissed. */
  error = $state.raw<Problem | null>(null);
  /** What others have done to the user's groups and roles, until each is dismissed. No error takes its place. */
  imposed = $state.raw<Problem[]>([]);
  /** The backup that this window has restored, and the desk that came of it, until that is dismissed. */
  restored = $state.raw<{ path: string; deskKey: string } | null>(null);
  /** The sentences of standing notices that the user has read and dismissed. */
  readonly dismissed = new SvelteSet<string>();

  /** Changes whenever all that was loaded from the desk has to go. */
  get deskKey(): string {
    const desk = this.current?.desk;
    return [desk?.user, desk?.data_dir, this.current?.history?.restores].join(' ');
  }

  /** False on a supervisor's own computer, which has only the archive's history. */
  get hasOwnHistory(): boolean {
    return this.current?.history?.has_own !== false;
  }

  /** Whether to show the trace, URIs, hashes and paths. */
  get testerTools(): boolean {
    const { desk, settings } = this.current ?? {};
    return [settings?.tester_tools, desk?.simulation, desk?.steerable].includes(true);
  }

  /** `detail`, unless the testers' tools are hidden. */
  forTesters<T>(detail: T): T | undefined {
    return this.testerTools ? detail : undefined;
  }

  /** Whether a time that a unit stated is worth showing beside that of its arrival. */
  showsClock(stated: string | null, arrived: string | null): boolean {
    if (stated === null) return false;
    return (
      this.testerTools || Math.abs(Date.parse(stated) - Date.parse(arrived ?? stated)) >= SKEW_MS
    );
  }

  /** The standing notice while nothing can be stored. */
  get alertsOnly(): Problem | undefined {
    return this.current?.notices.find(({ code }) => code === 'alerts-only');
  }

  /** Whether `problem` is a failure to store that the standing notice already gives in full. */
  explains(problem: Problem | null | undefined): boolean {
    return !!problem && !!this.alertsOnly?.message.includes(problem.message);
  }

  /** For a failure that has no control of its own to show it. */
  readonly showFailure = (error: unknown): void => {
    this.error = toProblem(error);
  };

  start(): void {
    openFeed({
      load: () => void this.refresh(),
      sessionChanged: () => void this.refresh(),
      error: (problem) => {
        if (IMPOSED.includes(problem.code)) this.imposed = [...this.#imposedBut(problem), problem];
        else this.error = problem;
      },
      lost: (problem) => this.#lose(problem),
    });
  }

  readonly refresh = singleFlight(async () => {
    try {
      const current = await ask({ command: 'session' });
      // Before the session shows, so that no screen starts in the wrong language.
      await setLanguage(current.settings.language);
      const [before, after] = [this.current?.desk, current.desk];
      this.current = current;
      this.outage = null;
      if (before && before.user !== after?.user) this.imposed = [];
      // The screens stay through a change of mode, and with them whatever is half written.
      if (before && after && !before.off_network !== !after.off_network) {
        this.error = null;
        reloadAll();
      }
    } catch (error) {
      this.#lose(toProblem(error));
    }
  });

  /** Runs a command that changes the session, and waits until the change shows. */
  async change(command: Command): Promise<void> {
    await tell(command);
    await this.refresh();
  }

  async restore(path: string): Promise<void> {
    await this.change({ command: 'restore', path });
    this.restored = { path, deskKey: this.deskKey };
  }

  dismissImposed(problem: Problem): void {
    this.imposed = this.#imposedBut(problem);
  }

  #imposedBut({ message }: Problem): Problem[] {
    return this.imposed.filter((it) => it.message !== message);
  }

  #lose(problem: Problem): void {
    this.outage = { problem, since: this.outage?.since ?? Date.now() };
  }
}

export const session = new SessionStore();
