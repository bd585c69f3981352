import type { Problem } from './protocol';

/** A problem that the UI found by itself, in the shape of those that the desk reports. */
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
  return localProblem('unexpected', `That did not work (${detail}). Try again.`);
}

export const NO_ACCESS = localProblem(
  'no-access',
  'This page has no valid access token. Open the whole address that “mcdata serve” printed when it last started.',
);

export const DESK_UNREACHABLE = localProblem(
  'desk-unreachable',
  'This page cannot reach “mcdata serve”. Check that it is still running.',
);
