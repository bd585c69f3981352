import type { Direction, Filter, ItemKey, Scope, UserId } from '../../bridge/protocol';

export type HistoryView = 'files' | 'texts' | 'units' | 'overview' | 'emergencies';

/** What the user can narrow the history by. The view gives the rest of a `Filter`. */
export type Criteria = Omit<Filter, 'kind' | 'direction'>;
export type Criterion = keyof Criteria;

const OF_TOTALS: Criterion[] = ['from', 'to', 'group'];
const OF_EPISODES: Criterion[] = [...OF_TOTALS, 'sender', 'priority'];
const OF_TEXTS: Criterion[] = [...OF_EPISODES, 'recipient', 'status', 'lacking', 'search'];

const CRITERIA_OF: Record<HistoryView, Criterion[]> = {
  files: [...OF_TEXTS, 'via', 'file_name'],
  texts: OF_TEXTS,
  units: OF_TOTALS,
  overview: OF_TOTALS,
  emergencies: OF_EPISODES,
};

/** What is being asked of the history. It outlasts a visit to another screen. */
export class Inquiry {
  view = $state<HistoryView>('files');
  scope = $state<Scope>('desk');
  /** Null for both. */
  direction = $state<Direction | null>('sent');
  /** Null lets the list choose its newest. */
  selected = $state<ItemKey | null>(null);
  unit = $state<UserId | null>(null);
  /** Set to ask for the keyboard focus, and cleared by the search box as it takes it. */
  searchWanted = $state(false);
  #stated = $state.raw<Criteria>({});

  /** Those that are set and that the view follows. The others wait for a view that does. */
  readonly criteria: Criteria = $derived(
    Object.fromEntries(
      CRITERIA_OF[this.view]
        .filter((key) => this.#stated[key])
        .map((key) => [key, this.#stated[key]] as const),
    ),
  );

  get listsItems(): boolean {
    return this.view === 'files' || this.view === 'texts';
  }

  get filter(): Filter {
    if (!this.listsItems) return this.criteria;
    const kind = this.view === 'files' ? 'file' : 'text';
    return { ...this.criteria, kind, direction: this.direction };
  }

  get isNarrowed(): boolean {
    return Object.keys(this.criteria).length > 0;
  }

  follows(criterion: Criterion): boolean {
    return CRITERIA_OF[this.view].includes(criterion);
  }

  show(view: HistoryView): void {
    if (view === this.view) return;
    this.view = view;
    // Files and texts have different statuses.
    this.narrow({ status: null });
  }

  startSearch(): void {
    if (!this.listsItems) this.show('files');
    this.searchWanted = true;
  }

  narrow(changes: Criteria): void {
    this.#stated = { ...this.#stated, ...changes };
    this.selected = null;
  }

  clear(): void {
    this.#stated = {};
    this.selected = null;
  }

  /** Lists the files behind a figure. Criteria that the figure did not follow are dropped. */
  drillDown(changes: Criteria, selected: ItemKey | null = null): void {
    this.#stated = { ...this.criteria, ...changes };
    this.view = 'files';
    this.direction = 'sent';
    this.selected = selected;
  }

  /** Shows one of this desk's sent files, whatever was being asked. */
  reveal(item: ItemKey): void {
    this.clear();
    this.scope = 'desk';
    this.drillDown({}, item);
  }
}
