import { SvelteSet } from 'svelte/reactivity';
import type { Problem } from '../bridge/protocol';

const BRIEF_MS = 6000;

/** What stops the desk hearing, sounding or storing, gravest first. Any other problem is a notice. */
export const HINDERING = [
  'no-sound',
  'muted',
  'alerts-only',
  'bad-profile',
  'folder-in-use',
  'foreign-database',
  'lab-failed',
  'newer-database',
  'real-history',
  'storage',
  'overrun',
  'group-unheard',
];

export const isHindrance = ({ code }: Problem) => HINDERING.includes(code);

/** This window's counted list. Each entry is a `Notice` component, which enters itself. */
class NoticeList {
  open = $state(false);
  /** The entry that shows for a few seconds while the list is closed. */
  newest = $state<string | null>(null);
  readonly #entries = new SvelteSet<string>();
  #timer: number | undefined;

  get count(): number {
    return this.#entries.size;
  }

  /** Returns a function that takes the entry out again. */
  enter(id: string): () => void {
    this.#entries.add(id);
    this.newest = id;
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => (this.newest = null), BRIEF_MS);
    return () => this.#entries.delete(id);
  }

  close(): void {
    this.open = false;
    this.newest = null;
  }
}

export const noticeList = new NoticeList();
