import { t } from '../words/catalogue.svelte';
import type { Problem } from './protocol';

/**
 * A problem that the UI found by itself, in the shape of those that the desk reports. Its message is
 * in the user's language already, so `code` must be none of the desk's.
 */
export function localProblem(code: string, message: string): Problem {
  return { code, message, sip_status: null, warning: null };
}

/** Carries a `Problem` through `throw`. */
export class ProblemError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function isProblem(value: unknown): value is Problem {
  return (
    typeof value === 'object' &&
    value !== null &&
    'code' in value &&
    typeof value.code === 'string' &&
    'message' in value
  );
}

export function toProblem(error: unknown): Problem {
  if (error instanceof ProblemError) return error.problem;
  if (isProblem(error)) return error;
  const detail = error instanceof Error ? error.message : String(error);
  return localProblem('unexpected', t('shell-that-did-not-work-detail', { detail }));
}

export const noAccess = () => localProblem('no-access', t('shell-this-page-has-no-valid'));

export const deskUnreachable = () =>
  localProblem('desk-unreachable', t('shell-this-page-cannot-reach-mcdata-serve'));
