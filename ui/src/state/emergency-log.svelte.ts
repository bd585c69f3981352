import { ask } from '../bridge';
import { toProblem } from '../bridge/problem';
import type { LogEntry, Problem } from '../bridge/protocol';
import { follow } from './feed';
import { singleFlight } from './single-flight';

export const LOG_PAGE_SIZE = 100;

/** The emergency log, newest first, loaded a page at a time and kept current by events. */
export class EmergencyLog {
  entries = $state.raw<LogEntry[]>([]);
  loaded = $state(false);
  /** Whether the last change added newer entries, which a scrolled view must allow for. */
  changedAtStart = $state(false);
  problem = $state.raw<Problem | null>(null);
  #hasOlder = false;

  constructor() {
    const refresh = () => void this.refresh();
    follow({ load: refresh, emergenciesChanged: refresh });
  }

  readonly refresh = singleFlight(async () => {
    const page = await this.#fetch(null);
    if (!page) return;
    const joint = this.entries.findIndex(({ key }) => key === page.at(-1)?.key);
    // A page that does not reach what is loaded would leave a gap, so it starts the list anew.
    if (joint < 0) this.#hasOlder = page.length === LOG_PAGE_SIZE;
    this.entries = joint < 0 ? page : [...page, ...this.entries.slice(joint + 1)];
    this.changedAtStart = joint >= 0;
    this.loaded = true;
  });

  readonly loadOlder = singleFlight(async () => {
    const oldest = this.entries.at(-1)?.key;
    if (!this.#hasOlder || oldest === undefined) return;
    const page = await this.#fetch(oldest);
    if (!page || this.entries.at(-1)?.key !== oldest) return;
    this.#hasOlder = page.length === LOG_PAGE_SIZE;
    this.entries = [...this.entries, ...page];
    this.changedAtStart = false;
  });

  async #fetch(before: number | null): Promise<LogEntry[] | null> {
    try {
      const page = await ask({ command: 'emergency-log', before, limit: LOG_PAGE_SIZE });
      this.problem = null;
      return page;
    } catch (error) {
      this.problem = toProblem(error);
      return null;
    }
  }
}
