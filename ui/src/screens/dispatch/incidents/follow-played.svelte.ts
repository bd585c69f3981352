import { untrack } from 'svelte';
import type { IncidentId, ItemKey } from '../../../bridge/protocol';
import type { Desk } from '../../../state/desk.svelte';
import { follow } from '../../../state/feed';

function isOccupied(): boolean {
  const field = document.activeElement;
  const isTyping = field?.matches('textarea, input') && (field as HTMLInputElement).value !== '';
  return isTyping === true || document.querySelector('dialog[open]') !== null;
}

/** Takes the screen to the incident that the lab plays, and to each thing that is sent in it. */
export function followPlayedIncident({ incidents, navigation }: Desk): void {
  let known: IncidentId[] = [];
  let shown: ItemKey = 0;

  $effect(() => {
    const ids = incidents.all.map(({ id }) => id);
    const id = ids.find((it) => !known.includes(it));
    known = ids;
    untrack(() => {
      if (id && incidents.playing.busy && !isOccupied()) navigation.open({ kind: 'incident', id });
    });
  });

  follow({
    item({ key, outgoing, incidents: [id] }) {
      if (!incidents.playing.busy || !outgoing || !id || key <= shown) return;
      shown = key;
      if (navigation.isOpen({ kind: 'incident', id })) navigation.selected = key;
    },
  });
}
