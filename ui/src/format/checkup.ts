import CircleCheck from '@lucide/svelte/icons/circle-check';
import CircleDashed from '@lucide/svelte/icons/circle-dashed';
import CircleMinus from '@lucide/svelte/icons/circle-minus';
import CircleX from '@lucide/svelte/icons/circle-x';
import LoaderCircle from '@lucide/svelte/icons/loader-circle';
import LogIn from '@lucide/svelte/icons/log-in';
import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
import type { Checkup, StepReport } from '../bridge/protocol';
import { countOf } from './quantity';
import type { Look } from './status';

export const STEP_NAMES: Record<StepReport['step'], string> = {
  name: 'Name',
  connection: 'Connection',
  certificate: 'Certificate',
  'sign-in': 'Sign-in',
  configuration: 'Configuration',
  registration: 'Registration',
  authorisation: 'Authorisation',
  affiliation: 'Groups',
  upload: 'Upload',
};

/** Stands in for what a step found, until it has found something. */
export const STEP_PURPOSES: Record<StepReport['step'], string> = {
  name: 'Look up the network’s address.',
  connection: 'Reach its server.',
  certificate: 'Make sure that the server is who it says.',
  'sign-in': 'Sign in on the network’s own page, with your browser.',
  configuration: 'Fetch your groups, permissions and limits.',
  registration: 'Tell the network where to reach this desk.',
  authorisation: 'Be admitted to the data service.',
  affiliation: 'Join your groups.',
  upload: 'Try the file server.',
};

export const STEP_LOOKS: Record<StepReport['state'], Look> = {
  waiting: { word: 'Waiting', icon: CircleDashed, tone: 'neutral' },
  running: { word: 'Checking', icon: LoaderCircle, tone: 'active' },
  passed: { word: 'Passed', icon: CircleCheck, tone: 'good' },
  warning: { word: 'Warning', icon: TriangleAlert, tone: 'warn' },
  failed: { word: 'Failed', icon: CircleX, tone: 'warn' },
  skipped: { word: 'Skipped', icon: CircleMinus, tone: 'neutral' },
};

export function failedStep({ steps }: Checkup): StepReport | undefined {
  return steps.find(({ state }) => state === 'failed');
}

/** How a checkup stands as a whole. */
export function checkupLook(checkup: Checkup): Look {
  if (checkup.sign_in_url)
    return { word: 'Waiting for you to sign in', icon: LogIn, tone: 'active' };
  if (checkup.running) return { ...STEP_LOOKS.running, word: 'Checking the connection' };

  const failed = failedStep(checkup);
  if (failed) return { ...STEP_LOOKS.failed, word: `The ${STEP_NAMES[failed.step]} step failed` };

  const warnings = checkup.steps.filter(({ state }) => state === 'warning').length;
  return warnings > 0
    ? { ...STEP_LOOKS.warning, word: `The connection works, with ${countOf(warnings, 'warning')}` }
    : { ...STEP_LOOKS.passed, word: 'The connection works' };
}
