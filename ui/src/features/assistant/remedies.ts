import type { Problem } from '../../bridge/protocol';

type Remedy = 'sign-in' | 'password';

const REMEDIES: Partial<Record<string, Remedy>> = {
  'sign-in-needed': 'sign-in',
  'sign-in-revoked': 'sign-in',
  'password-needed': 'password',
  'wrong-password': 'password',
};

/** What the user must give, for a problem that no retry would mend. */
export function remedyFor(problem: Problem | null): Remedy | undefined {
  return problem ? REMEDIES[problem.code] : undefined;
}
