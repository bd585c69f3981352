import { ask, type Answer, type Question } from '../../bridge';
import type { Filter, Item, Overview } from '../../bridge/protocol';
import { LiveQuery } from '../../state/queries/live-query';
import type { Source } from '../../state/queries/source';

/** Totals cost more than one item does, and nobody reads them several times a second. */
const REST_MS = 300;

/** Keeps an answer current as its question changes. The old one stays until the new one is in. */
export function answerTo<Q extends Question>(
  question: () => Q,
  dependsOn: (item: Item) => boolean,
): LiveQuery<Answer<Q>> {
  const query = new LiveQuery(() => ask(question()), dependsOn, REST_MS);
  $effect(() => {
    question();
    void query.refresh();
  });
  return query;
}

export function isSentFile({ outgoing, file }: Item): boolean {
  return outgoing && file !== null;
}

export function overviewOf(
  source: Source,
  filter: () => Filter,
  options: { every_unit?: boolean } = {},
): LiveQuery<Overview> {
  return answerTo(
    () => ({ command: 'overview' as const, filter: filter(), scope: source.scope, ...options }),
    isSentFile,
  );
}
