import type { Direction, Filter, Item, ItemKey, Scope, UserId } from '../../bridge/protocol';
import { session } from '../session.svelte';

export type HistoryView =
  'files' | 'texts' | 'units' | 'inquiry' | 'compliance' | 'overview' | 'emergencies';

/** What the user can narrow the history by. The view gives the rest of a `Filter`. */
export type Criteria = Omit<Filter, 'kind' | 'direction'>;
export type Criterion = keyof Criteria;

const OF_TOTALS: Criterion[] = ['from', 'to', 'incident', 'group'];
const OF_EPISODES: Criterion[] = [...OF_TOTALS, 'as_of', 'sender', 'priority'];
const OF_TEXTS: Criterion[] = [...OF_EPISODES, 'recipient', 'status', 'lacking', 'search'];

const CRITERIA_OF: Record<HistoryView, Criterion[]> = {
  files: [...OF_TEXTS, 'via', 'file_name'],
  texts: OF_TEXTS,
  units: OF_TOTALS,
  inquiry: [...OF_TOTALS, 'as_of'],
  compliance: OF_TOTALS,
  overview: OF_TOTALS,
  emergencies: OF_EPISODES,
};

/** Compliance reads every row of its span, so it is never asked without one, or an incident. */
const THIS_MONTH: Criteria = { from: 'this month', to: 'this month' };

/** What is being asked of the history. It outlasts a visit to another screen. */
export class Inquiry {
  view = $state<HistoryView>('files');
  /** Null for both. */
  direction = $state<Direction | null>('sent');
  /** Null lets the list choose its newest. */
  selected = $state<ItemKey | null>(null);
  unit = $state<UserId | null>(null);
  unitSearch = $state('');
  /** What the Inquiry view is about. */
  subject = $state.raw<Pick<Filter, 'document' | 'item'> | null>(null);
  /** The file's name or path by which it was asked for. It stands in while no send is found. */
  subjectName = $state('');
  /** The subject's first send, while it is on screen. */
  firstSend = $state.raw<Item | undefined>();
  /** The moment in question, in RFC 3339. */
  by = $state<string | null>(null);
  /** The target of compliance, in seconds. */
  within = $state(300);
  /** Set to ask for the keyboard focus, and cleared by the search box as it takes it. */
  searchWanted = $state(false);
  #scope = $state<Scope>('desk');
  #stated = $state.raw<Criteria>({});

  /** Those that are set and that the view follows. The others wait for a view that does. */
  readonly criteria: Criteria = $derived(
    Object.fromEntries(
      CRITERIA_OF[this.view]
        .filter((key) => this.#stated[key])
        .map((key) => [key, this.#stated[key]] as const),
    ),
  );

  get scope(): Scope {
    return session.hasOwnHistory ? this.#scope : 'all';
  }

  /** An item's key means nothing in another scope. */
  set scope(scope: Scope) {
    if (scope === this.#scope) return;
    this.#scope = scope;
    this.selected = null;
    // The incident may be another desk's.
    if (scope === 'desk') this.narrow({ incident: null });
    if (!this.subject?.document) this.subject = null;
  }

  get listsItems(): boolean {
    return this.view === 'files' || this.view === 'texts';
  }

  get filter(): Filter {
    const { criteria, view } = this;
    switch (view) {
      case 'files':
      case 'texts':
        return { ...criteria, kind: view === 'files' ? 'file' : 'text', direction: this.direction };
      case 'units':
        return { ...criteria, search: this.unitSearch };
      case 'inquiry':
        return { ...criteria, ...this.subject };
      case 'compliance': {
        const span = (criteria.from ?? criteria.to ?? criteria.incident) ? {} : THIS_MONTH;
        return { ...criteria, ...span, search: this.unitSearch, within: this.within };
      }
      default:
        return criteria;
    }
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

  /** Asks who had a sent file's content or, if that has no hash, who had this one send. */
  askAbout({ key, file }: Item, by: string | null): void {
    const document = [file?.sha256, file?.hash].filter(Boolean).join(' ');
    this.subject = document ? { document } : { item: key };
    this.subjectName = file?.name ?? '';
    this.by = by;
    this.show('inquiry');
  }

  /** Shows one of this desk's sent items, whatever was being asked. */
  reveal({ key, file }: Item): void {
    this.clear();
    this.scope = 'desk';
    this.drillDown({}, key);
    if (!file) this.view = 'texts';
  }
}
