import { ask, tell } from '../../bridge';
import { toProblem } from '../../bridge/problem';
import type {
  Arrow,
  Decoding,
  Problem,
  Protocol,
  Subject,
  TraceFilter,
  TracePage,
} from '../../bridge/protocol';
import { singleFlight } from '../queries/single-flight';

/** All that the desk keeps. */
export const MOST_ARROWS = 10_000;

export type TraceView = 'trace' | 'decode';

interface About {
  subject: Subject;
  name: string;
}

interface SuiteCase {
  place: number;
  name: string;
}

/** What the Trace screen shows. It outlasts the screen, so a paused trace is there on return. */
export class Tracing {
  view = $state<TraceView>('trace');
  /** Empty for all. */
  protocols = $state.raw<Protocol[]>([]);
  search = $state('');
  about = $state.raw<About | null>(null);
  /** Null for the desk's own trace. */
  suiteCase = $state.raw<SuiteCase | null>(null);
  paused = $state(false);
  selected = $state<number | null>(null);

  /** Undefined until the first answer. */
  arrows = $state.raw<Arrow[]>();
  kept = $state(0);
  dropped = $state(0);
  problem = $state.raw<Problem | null>(null);

  pasted = $state('');
  /** With the name of the file that it came from, if any. */
  decoding = $state.raw<(Decoding & { file: string | null }) | null>(null);

  readonly filter: TraceFilter = $derived({
    protocols: this.protocols,
    search: this.search.trim() || null,
    about: this.about?.subject ?? null,
  });
  /** Changes whenever the arrows that are held no longer answer what is asked. */
  readonly question = $derived(JSON.stringify([this.filter, this.suiteCase?.place]));

  /** The question that `arrows` answer. */
  #answered: string | null = null;
  /** The number of the newest message that the desk had, whatever the filter. */
  #latest = 0;
  /** Counts the fresh starts, each of which spoils an answer that is on its way. */
  #starts = 0;
  #selectsFirst = false;

  get isNarrowed(): boolean {
    return this.protocols.length > 0 || this.search.trim() !== '';
  }

  /** Starts afresh on one subject, on one case of the suite, or on the whole live trace. */
  show({ about, suiteCase }: { about?: About; suiteCase?: SuiteCase }): void {
    this.view = 'trace';
    this.about = about ?? null;
    this.suiteCase = suiteCase ?? null;
    this.paused = false;
    this.#selectsFirst = about !== undefined;
    this.widen();
    this.#forget();
  }

  widen(): void {
    this.protocols = [];
    this.search = '';
  }

  async clear(): Promise<void> {
    await tell({ command: 'clear-trace' });
    this.#forget();
    await this.refresh();
  }

  readonly refresh = singleFlight(async () => {
    const { question, filter } = this;
    const starts = this.#starts;
    const isSame = question === this.#answered;
    if (isSame && this.paused) return;
    // An upload is tied to its file only by the offer that follows, and a case can be run again.
    const after = isSame && !filter.about && !this.suiteCase ? this.#latest : null;
    const isWanted = () => question === this.question && starts === this.#starts;
    try {
      const place = this.suiteCase?.place;
      const page = await ask({ command: 'trace', filter, after, limit: MOST_ARROWS, case: place });
      if (!isWanted() || (isSame && this.paused)) return;
      this.#take(page, after === null ? [] : (this.arrows ?? []));
      this.#answered = question;
      this.problem = null;
    } catch (error) {
      if (isWanted()) this.problem = toProblem(error);
    }
  });

  #take({ arrows, oldest, kept, dropped }: TracePage, held: Arrow[]): void {
    this.kept = kept;
    this.dropped = dropped;
    if (!this.paused && oldest !== null) this.#latest = oldest + kept - 1;

    const all = [...held, ...arrows].filter(
      ({ number }) => oldest !== null && number >= oldest && number <= this.#latest,
    );
    const shown = this.arrows;
    if (
      shown?.length !== all.length ||
      all.some(({ number }, at) => number !== shown[at]?.number)
    ) {
      this.arrows = all;
    }
    if (this.#selectsFirst && all[0]) {
      this.selected = all[0].number;
      this.#selectsFirst = false;
    }
  }

  #forget(): void {
    this.#starts += 1;
    this.#answered = null;
    this.arrows = undefined;
    this.selected = null;
    this.problem = null;
  }
}
