import type { DropWatcher, FileSource, Point } from '../../bridge/transport';
import type { Desk } from '../../state/desk.svelte';
import type { RosterEntry } from '../../state/roster.svelte';

/**
 * Hands dropped files to the party under the pointer. The desktop window reports a drag only as a
 * position, so targets are found by their `data-drop-party` attribute rather than by DOM events.
 */
export class DropTargets implements DropWatcher {
  /** The key of the party that a drop would go to. */
  hovered = $state<string | null>(null);
  readonly #desk: Desk;

  constructor(desk: Desk) {
    this.#desk = desk;
  }

  over(point: Point): void {
    this.hovered = this.#entryAt(point)?.key ?? null;
  }

  leave(): void {
    this.hovered = null;
  }

  drop(point: Point, files: FileSource[]): void {
    const entry = this.#entryAt(point);
    this.hovered = null;
    if (entry) this.#desk.attach(entry.place, files);
  }

  #entryAt({ x, y }: Point): RosterEntry | undefined {
    const target = document.elementFromPoint(x, y)?.closest<HTMLElement>('[data-drop-party]');
    return this.#desk.roster.all.find(
      ({ key, place }) => key === target?.dataset.dropParty && this.#desk.takesDrafts(place),
    );
  }
}
