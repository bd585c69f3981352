import { toProblem } from '../bridge/problem';
import type { Item, Problem } from '../bridge/protocol';
import { follow } from './feed';
import { singleFlight } from './single-flight';

/** Leaves the desk and the page room to breathe while reports pour in. */
const REST_MS = 80;

/** Passes every change but the reports on sent items, which come in floods and alter no summary. */
export function ignoringReports(): (item: Item) => boolean {
  let latest = 0;
  return ({ key, outgoing }) => {
    const isNew = key > latest;
    latest = Math.max(latest, key);
    return isNew || !outgoing;
  };
}

/** An answer that is asked for again whenever an item that bears on it changes. */
export class LiveQuery<T> {
  /** Undefined until the first answer. */
  value = $state.raw<T>();
  problem = $state.raw<Problem | null>(null);
  readonly refresh: () => Promise<void>;

  constructor(fetch: () => Promise<T>, dependsOn: (item: Item) => boolean, restMs = REST_MS) {
    this.refresh = singleFlight(async () => {
      try {
        this.value = await fetch();
        this.problem = null;
      } catch (error) {
        this.problem = toProblem(error);
      }
      await new Promise((resolve) => setTimeout(resolve, restMs));
    });

    follow({
      load: () => void this.refresh(),
      poll: () => void this.refresh(),
      item: (item) => {
        if (dependsOn(item)) void this.refresh();
      },
    });
  }
}
