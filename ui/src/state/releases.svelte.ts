import { SvelteMap, SvelteSet } from 'svelte/reactivity';
import { ask, tell } from '../bridge';
import { toProblem } from '../bridge/problem';
import type { Item, ItemKey, Problem, Release } from '../bridge/protocol';
import { secondsBetween } from '../format/time';
import { now } from './clock';
import { LiveItems } from './queries/live-items.svelte';

/** No message carries a deadline, and a warning lapses unannounced if the file finishes first. */
const FRESH_SECONDS = 60;

export type ReleasedItem = Item & { release: Release };

export function hasRelease(item: Item): item is ReleasedItem {
  return item.release !== null;
}

export function isFresh({ at }: Release): boolean {
  return secondsBetween(at, now()) < FRESH_SECONDS;
}

/** What the user can answer: a warning on their own file, or a request after one that they gave. */
export function questionOf({
  release,
  outgoing,
  account,
}: ReleasedItem): 'extend' | 'decide' | null {
  if (outgoing) return release.stage === 'warned' && isFresh(release) ? 'extend' : null;
  return release.stage === 'extension-asked' && release.by === account ? 'decide' : null;
}

/** Whether there may still be a transmission to recall, or to end as a dispatcher. */
export function canRelease({ actions }: Item, extensions: boolean): boolean {
  return actions.includes('release') || (extensions && actions.includes('release-by-extension'));
}

/** What others do to the user's own file, and the wait on a sender whom the user has warned. */
function isNews(item: Item): item is ReleasedItem {
  if (!hasRelease(item) || !isFresh(item.release)) return false;
  const { stage, by } = item.release;
  if (item.outgoing) return by !== item.account;
  return by === item.account && (stage === 'warned' || stage === 'extension-asked');
}

const stepKey = ({ key, release }: ReleasedItem) => `${key} ${release.stage} ${release.at}`;

/** Transmissions that are being ended, and the user's part in that. */
export class Releases {
  readonly #recent = new LiveItems({
    fetch: async () => (await ask({ command: 'lately-released' })).filter(isNews),
    includes: isNews,
  });
  readonly #dismissed = new SvelteSet<string>();
  readonly #answering = new SvelteSet<ItemKey>();
  readonly #failures = new SvelteMap<string, Problem>();

  /** For the notices: those that wait for the user's answer come first. */
  readonly news = $derived(
    this.#recent.items
      .filter(isNews)
      .filter((item) => !this.#dismissed.has(stepKey(item)))
      .sort((a, b) => Number(questionOf(a) === null) - Number(questionOf(b) === null)),
  );

  dismiss(item: ReleasedItem): void {
    this.#dismissed.add(stepKey(item));
  }

  problemOf(item: ReleasedItem): Problem | null {
    return this.#failures.get(stepKey(item)) ?? null;
  }

  isAnswering({ key }: Item): boolean {
    return this.#answering.has(key);
  }

  /** Asks for more time, or grants or refuses it. Never rejects: a failure ends up in `problemOf`. */
  async answer(item: ReleasedItem, grant = true): Promise<void> {
    const { key, outgoing } = item;
    if (this.isAnswering(item)) return;
    this.#answering.add(key);
    this.#failures.delete(stepKey(item));
    try {
      await tell(
        outgoing
          ? { command: 'extend', item: key }
          : { command: 'decide-extension', item: key, grant },
      );
    } catch (error) {
      this.#failures.set(stepKey(item), toProblem(error));
    } finally {
      this.#answering.delete(key);
    }
  }
}
