import { SvelteSet } from 'svelte/reactivity';
import type { Item, ItemKey } from '../../../bridge/protocol';
import { sameDay } from '../../../format/time';

export function isStatusOrPosition({ status, is_position }: Item): boolean {
  return status !== null || is_position;
}

/** Whatever has a warning or a priority stays in sight. */
function isRoutine(item: Item): boolean {
  const { outgoing, unread, priority, protection, off_network, recovered } = item;
  const isMarked =
    unread || priority !== 'normal' || protection === 'exposed' || off_network || recovered;
  return isStatusOrPosition(item) && !outgoing && !isMarked;
}

function gather(items: Item[]): Map<ItemKey, Item[]> {
  const runs: [Item, ...Item[]][] = [];
  items.forEach((item, index) => {
    if (!isRoutine(item)) return;
    const previous = items[index - 1];
    if (previous && isRoutine(previous) && sameDay(previous.at, item.at)) runs.at(-1)?.push(item);
    else runs.push([item]);
  });
  return new Map(runs.filter((run) => run.length > 1).map((run) => [run[0].key, run]));
}

function fold(items: Item[], runs: Item[][]): Item[] {
  const hidden: ReadonlySet<Item> = new Set(runs.flatMap((run) => run.slice(1)));
  return items.filter((item) => !hidden.has(item));
}

/** Folds each run of statuses and positions into the row of its first. */
export class Runs {
  /** By the key of the first. */
  readonly all: ReadonlyMap<ItemKey, Item[]>;
  /** The items that have a row. */
  readonly rows: Item[];
  /** A run is open if any of its items is here, since an older page may give it a new first. */
  readonly #opened = new SvelteSet<ItemKey>();

  constructor(items: () => Item[]) {
    this.all = $derived(gather(items()));
    const folded = $derived([...this.all.values()].filter((run) => !this.isOpen(run)));
    this.rows = $derived(fold(items(), folded));
  }

  isOpen(run: Item[]): boolean {
    return run.some(({ key }) => this.#opened.has(key));
  }

  toggle(run: Item[]): void {
    const wasOpen = this.isOpen(run);
    run.forEach(({ key }) => (wasOpen ? this.#opened.delete(key) : this.#opened.add(key)));
  }
}
