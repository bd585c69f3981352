import CircleCheck from '@lucide/svelte/icons/circle-check';
import CircleDashed from '@lucide/svelte/icons/circle-dashed';
import CircleMinus from '@lucide/svelte/icons/circle-minus';
import CircleX from '@lucide/svelte/icons/circle-x';
import LoaderCircle from '@lucide/svelte/icons/loader-circle';
import LogIn from '@lucide/svelte/icons/log-in';
import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
import type { Checkup, StepReport } from '../bridge/protocol';
import { t } from '../words/catalogue.svelte';
import type { Look } from './status';

export const stepNames = (): Record<StepReport['step'], string> => ({
  name: t('common-name'),
  connection: t('common-connection'),
  certificate: t('assistant-certificate'),
  'sign-in': t('assistant-sign-in'),
  configuration: t('assistant-configuration'),
  keys: t('protection-keys'),
  registration: t('assistant-registration'),
  authorisation: t('assistant-authorisation'),
  affiliation: t('common-groups'),
  upload: t('common-upload'),
  delivery: t('assistant-delivery'),
});

/** Stands in for what a step found, until it has found something. */
export const stepPurposes = (): Record<StepReport['step'], string> => ({
  name: t('assistant-look-up-network-address'),
  connection: t('assistant-reach-its-server'),
  certificate: t('assistant-make-sure-that-server-is'),
  'sign-in': t('assistant-sign-in-on-network-own-page'),
  configuration: t('assistant-fetch-your-groups'),
  keys: t('protection-fetch-your-keys'),
  registration: t('assistant-tell-network-where-to-reach'),
  authorisation: t('assistant-be-admitted-to-data-service'),
  affiliation: t('assistant-join-your-groups'),
  upload: t('assistant-try-file-server'),
  delivery: t('assistant-send-yourself-message'),
});

export const stepLooks = (): Record<StepReport['state'], Look> => ({
  waiting: { word: t('common-waiting'), icon: CircleDashed, tone: 'neutral' },
  running: { word: t('assistant-checking'), icon: LoaderCircle, tone: 'active' },
  passed: { word: t('common-passed'), icon: CircleCheck, tone: 'good' },
  warning: { word: t('assistant-warning'), icon: TriangleAlert, tone: 'warn' },
  failed: { word: t('common-failed'), icon: CircleX, tone: 'warn' },
  skipped: { word: t('common-skipped'), icon: CircleMinus, tone: 'neutral' },
});

export function failedStep({ steps }: Checkup): StepReport | undefined {
  return steps.find(({ state }) => state === 'failed');
}

/** How a checkup stands as a whole. */
export function checkupLook(checkup: Checkup): Look {
  if (checkup.sign_in_url)
    return { word: t('assistant-waiting-for-you-to-sign-in'), icon: LogIn, tone: 'active' };
  if (checkup.running) return { ...stepLooks().running, word: t('assistant-checking-connection') };

  const failed = failedStep(checkup);
  if (failed)
    return {
      ...stepLooks().failed,
      word: t('assistant-step-failed', { step: stepNames()[failed.step] }),
    };

  const warnings = checkup.steps.filter(({ state }) => state === 'warning').length;
  return warnings > 0
    ? { ...stepLooks().warning, word: t('assistant-connection-works-with', { count: warnings }) }
    : { ...stepLooks().passed, word: t('assistant-connection-works') };
}
