import { toProblem } from '../../bridge/problem';
import type { Item, ItemKey, Problem } from '../../bridge/protocol';
import { follow } from '../feed';
import { singleFlight } from './single-flight';

interface Source {
  /** The latest page of items below `before`, in any order. */
  fetch(before: ItemKey | null): Promise<Item[]>;
  includes(item: Item, isListed: boolean): boolean;
  /** Absent if one fetch gives everything. */
  pageSize?: number;
}

/** A list of items, oldest first, loaded a page at a time and kept current by events. */
export class LiveItems {
  items = $state.raw<Item[]>([]);
  loaded = $state(false);
  hasOlder = $state(false);
  /** Whether the last change added or removed older items, which a scrolled view must allow for. */
  changedAtStart = $state(false);
  problem = $state.raw<Problem | null>(null);

  readonly #source: Source;
  #fromScratch = true;
  /** Events that came during a fetch. They are applied again after it, as they may be newer. */
  #overtaking: Item[] | null = null;

  constructor(source: Source) {
    this.#source = source;
    follow({
      load: () => void this.reload(),
      item: (item) => {
        this.#overtaking?.push(item);
        this.#apply(item);
      },
    });
  }

  readonly reload = (): Promise<void> => {
    this.#fromScratch = true;
    return this.#fetchPage();
  };

  readonly loadOlder = async (): Promise<void> => {
    if (this.hasOlder && !this.#overtaking) await this.#fetchPage();
  };

  /** Lets go of all but the latest `count`. They load again as older pages. */
  keepLatest(count: number): void {
    if (this.#overtaking) return;
    this.items = this.items.slice(-count);
    this.hasOlder = true;
    this.changedAtStart = true;
  }

  readonly #fetchPage = singleFlight(async () => {
    const before = this.#fromScratch ? null : (this.items[0]?.key ?? null);
    this.#fromScratch = false;
    this.#overtaking = [];
    try {
      const page = (await this.#source.fetch(before)).sort((a, b) => a.key - b.key);
      this.items = before === null ? page : [...page, ...this.items];
      this.hasOlder = page.length === this.#source.pageSize;
      this.changedAtStart = before !== null;
      this.#overtaking.forEach((item) => this.#apply(item));
      this.loaded = true;
      this.problem = null;
    } catch (error) {
      this.problem = toProblem(error);
    } finally {
      this.#overtaking = null;
    }
  });

  #apply(item: Item): void {
    const known = this.items.some(({ key }) => key === item.key);
    if (!this.#source.includes(item, known)) {
      if (known) this.items = this.items.filter(({ key }) => key !== item.key);
    } else if (known) {
      this.items = this.items.map((other) => (other.key === item.key ? item : other));
    } else if (!this.hasOlder || item.key > (this.items[0]?.key ?? 0)) {
      this.items = [...this.items, item].sort((a, b) => a.key - b.key);
      this.changedAtStart = false;
    }
  }
}
