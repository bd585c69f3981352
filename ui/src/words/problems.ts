import type { Item, Problem } from '../bridge/protocol';
import type { Denied } from '../state/rights';
import { has, language, t } from './catalogue.svelte';

/** The desk writes in English. Another language puts its general sentence first, and loses no detail. */
function introduce(key: string, english: string): string {
  return language() !== 'en' && has(key) ? `${t(key)} ${english}` : english;
}

export function describeProblem(problem: Problem): string;
export function describeProblem(problem: Problem | null | undefined): string | undefined;
export function describeProblem(problem: Problem | null | undefined): string | undefined {
  return problem ? introduce(`problem-${problem.code}`, problem.message) : undefined;
}

/** One code covers what waits for its key and what will never open, and its sentence cannot say which. */
export function describeItemProblem({ problem, protection }: Item): string | undefined {
  return problem?.code === 'unreadable'
    ? introduce(`protection-${protection}-meaning`, problem.message)
    : describeProblem(problem);
}

export function describeDenied(denied: Denied): Denied {
  return Object.fromEntries(
    Object.entries(denied).map(([right, reason]) => [right, introduce(`denied-${right}`, reason)]),
  );
}
