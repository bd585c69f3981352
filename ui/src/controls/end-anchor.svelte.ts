import { tick } from 'svelte';
import type { Attachment } from 'svelte/attachments';

const AT_END_PX = 4;

/** Keeps a list at its end as it grows, unless the reader has scrolled away from there. */
export class EndAnchor {
  pinned = $state(true);
  #scroller: HTMLElement | null = null;
  #knownTop = 0;

  pin(): void {
    this.pinned = true;
    this.#scroller?.scrollTo({ top: this.#scroller.scrollHeight });
    this.#knownTop = this.#scroller?.scrollTop ?? 0;
  }

  readonly attach: Attachment<HTMLElement> = (scroller) => {
    const range = () => scroller.scrollHeight - scroller.clientHeight;
    let knownRange = range();

    const resizes = new ResizeObserver(() => {
      knownRange = range();
      if (this.pinned) this.pin();
    });
    const onScroll = () => {
      // The event for a `pin` comes a frame late, when the list may have been unpinned.
      if (scroller.scrollTop === this.#knownTop) return;
      this.#knownTop = scroller.scrollTop;
      if (range() - scroller.scrollTop <= AT_END_PX) this.pinned = true;
      // Measuring rows scrolls the list too. Only a scroll with no change of size is the reader's.
      else if (range() === knownRange) this.pinned = false;
    };

    this.#scroller = scroller;
    for (const element of [scroller, ...scroller.children]) resizes.observe(element);
    scroller.addEventListener('scroll', onScroll);
    // Once the list listens, and before it draws: it would otherwise draw its first rows for nothing.
    void tick().then(() => {
      if (!this.pinned) return;
      this.pin();
      scroller.dispatchEvent(new Event('scroll'));
    });
    return () => {
      resizes.disconnect();
      scroller.removeEventListener('scroll', onScroll);
    };
  };
}
