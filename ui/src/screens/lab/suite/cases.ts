import CircleCheck from '@lucide/svelte/icons/circle-check';
import CircleDashed from '@lucide/svelte/icons/circle-dashed';
import CircleMinus from '@lucide/svelte/icons/circle-minus';
import Hourglass from '@lucide/svelte/icons/hourglass';
import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
import type { CaseReport, CaseState } from '../../../bridge/protocol';
import type { Look } from '../../../format/status';
import { capitalised } from '../../../format/text';
import { t } from '../../../words/catalogue.svelte';

export const caseLooks = (): Record<CaseState, Look> => ({
  passed: { word: t('common-passed'), icon: CircleCheck, tone: 'good' },
  failed: { word: t('common-failed'), icon: TriangleAlert, tone: 'warn' },
  skipped: { word: t('common-skipped'), icon: CircleMinus, tone: 'neutral' },
  waiting: { word: t('common-waiting'), icon: Hourglass, tone: 'active' },
  'not-run': { word: t('suite-not-run'), icon: CircleDashed, tone: 'neutral' },
});

export type Case = CaseReport & { place: number };

export interface Heading {
  title: string;
  cases: Case[];
}

export function hasEnded({ state }: CaseReport): boolean {
  return state !== 'waiting' && state !== 'not-run';
}

/** The standard's cases under their files, and then the extensions'. */
export function grouped(cases: Case[]): (Heading | Case)[] {
  const titleOf = ({ file, extension }: Case) =>
    extension === null
      ? capitalised(file.replace(/^.*\/|\.scenario$/g, ''))
      : t('suite-extensions');
  const ordered = [...cases].sort(
    (a, b) => Number(a.extension !== null) - Number(b.extension !== null),
  );
  return [...new Set(ordered.map(titleOf))].flatMap((title) => {
    const members = ordered.filter((it) => titleOf(it) === title);
    return [{ title, cases: members }, ...members];
  });
}
