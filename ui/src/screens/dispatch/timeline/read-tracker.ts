import { onMount } from 'svelte';
import type { Attachment } from 'svelte/attachments';
import { tell } from '../../../bridge';
import type { ItemKey } from '../../../bridge/protocol';

const GLANCE_MS = 400;
/** A row peeping in at the edge by less than this has not been shown. */
const EDGE = '-20px 0px';

function isAttended(): boolean {
  return !document.hidden && document.hasFocus() && !document.querySelector('dialog[open]');
}

/**
 * Marks items read once they have stayed on screen for a glance, in a window that has the focus.
 * A read report tells a unit that a person saw its message, so nothing less will do.
 *
 * Returns the attachment for an unread item's row.
 */
export function trackReading(): (key: ItemKey) => Attachment {
  const onScreen = new Set<ItemKey>();
  let atLastGlance = new Set<ItemKey>();

  function glance() {
    const shown = isAttended() ? [...onScreen] : [];
    const items = shown.filter((key) => atLastGlance.has(key));
    atLastGlance = new Set(shown);
    // After a failure the rows are still unread, so the next glance tries again.
    if (items.length > 0) tell({ command: 'mark-read', items }).catch(() => undefined);
  }

  onMount(() => {
    const timer = setInterval(glance, GLANCE_MS);
    return () => clearInterval(timer);
  });

  return (key) => (row) => {
    const observer = new IntersectionObserver(
      (changes) => {
        if (changes.at(-1)?.isIntersecting) onScreen.add(key);
        else onScreen.delete(key);
      },
      { root: row.closest('[role=grid]'), rootMargin: EDGE },
    );
    observer.observe(row);
    return () => {
      observer.disconnect();
      onScreen.delete(key);
    };
  };
}
