import { ask } from '../../bridge';
import type { Filter, Found } from '../../bridge/protocol';
import { follow } from '../../state/feed';
import { Pages } from '../../state/queries/pages.svelte';
import type { Source } from '../../state/queries/source';

/** The items that a filter finds, kept current by the desk's events. */
export function findItems(source: Source, filter: () => Filter): Pages<Found> {
  const pages = new Pages<Found>({
    filter,
    fetch: (page) => ask({ command: 'find', scope: source.scope, ...page }),
    keyOf: ({ item }) => item.key,
  });
  follow({
    item(item) {
      if (!source.desk || (item.file ? 'file' : 'text') !== filter().kind) return;
      // A refresh reaches only the newest page. An event tells only of the present.
      if (!source.asOf)
        pages.rows = pages.rows?.map((row) => (row.item.key === item.key ? { ...row, item } : row));
      void pages.refresh();
    },
  });
  return pages;
}
