import { toProblem } from '../../bridge/problem';
import type { Filter, Problem } from '../../bridge/protocol';
import { follow } from '../feed';
import { singleFlight } from './single-flight';

const PAGE_SIZE = 100;
const NEAR_THE_END = 10;
const REST_MS = 150;

interface Listing<Row> {
  filter(): Filter;
  /** Newest first. */
  fetch(page: { filter: Filter; before: number | null; limit: number }): Promise<Row[]>;
  keyOf(row: Row): number;
}

/** What a filter lets through, newest first, a page at a time. */
export class Pages<Row> {
  /** Undefined until the first answer. While the filter changes, they are still the old one's. */
  rows = $state.raw<Row[]>();
  problem = $state.raw<Problem | null>(null);
  hasOlder = $state(false);
  /** Whether the last change added newer rows, which a scrolled view must allow for. */
  grewAtTop = $state(false);
  /** Stands for the filter that `rows` answer. */
  answered = $state('');

  readonly #listing: Listing<Row>;
  #isLoadingOlder = false;

  constructor(listing: Listing<Row>) {
    this.#listing = listing;
    const refresh = () => void this.refresh();
    follow({ load: refresh, poll: refresh });
    $effect(() => {
      listing.filter();
      refresh();
    });
  }

  get isCurrent(): boolean {
    return this.answered === JSON.stringify(this.#listing.filter());
  }

  /** Reads the newest page again, and keeps the older ones if they still join on to it. */
  readonly refresh = singleFlight(async () => {
    const filter = this.#listing.filter();
    const asked = JSON.stringify(filter);
    try {
      const page = await this.#listing.fetch({ filter, before: null, limit: PAGE_SIZE });
      const known = asked === this.answered ? (this.rows ?? []) : [];
      const last = page[PAGE_SIZE - 1];
      const join = last === undefined ? -1 : known.findIndex((row) => this.#same(row, last));
      this.rows = join < 0 ? page : [...page, ...known.slice(join + 1)];
      if (join < 0) this.hasOlder = last !== undefined;
      this.grewAtTop = known.length > 0;
      this.answered = asked;
      this.problem = null;
    } catch (error) {
      if (asked !== this.answered) this.rows = undefined;
      this.problem = toProblem(error);
    }
  }, REST_MS);

  /** Loads the next page once the row at `index` is near the end. */
  async reach(index: number): Promise<void> {
    const { rows = [], hasOlder, isCurrent, answered } = this;
    const last = rows.at(-1);
    if (last === undefined || index < rows.length - NEAR_THE_END) return;
    if (!hasOlder || !isCurrent || this.#isLoadingOlder) return;
    this.#isLoadingOlder = true;
    try {
      const [filter, before] = [this.#listing.filter(), this.#listing.keyOf(last)];
      const page = await this.#listing.fetch({ filter, before, limit: PAGE_SIZE });
      const present = this.rows ?? [];
      if (answered !== this.answered || !this.#same(present.at(-1), last)) return;
      this.rows = [...present, ...page];
      this.hasOlder = page.length === PAGE_SIZE;
      this.grewAtTop = false;
    } catch (error) {
      this.problem = toProblem(error);
    } finally {
      this.#isLoadingOlder = false;
    }
  }

  #same(a: Row | undefined, b: Row): boolean {
    return a !== undefined && this.#listing.keyOf(a) === this.#listing.keyOf(b);
  }
}
