import { ask, type Answer, type Question } from '../bridge';
import type { Item } from '../bridge/protocol';
import { LiveQuery } from '../state/live-query';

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
