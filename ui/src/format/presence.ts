import CircleCheck from '@lucide/svelte/icons/circle-check';
import CircleQuestionMark from '@lucide/svelte/icons/circle-question-mark';
import PowerOff from '@lucide/svelte/icons/power-off';
import type { Unit, UserId } from '../bridge/protocol';
import type { Directory } from '../state/directory';
import { t } from '../words/catalogue.svelte';
import type { Look } from './status';
import { listNames } from './text';
import { formatSince } from './time';

const MOST_NAMED = 3;

export function presenceLook({ signed_in, absence }: Unit): Look {
  if (signed_in) return { word: t('units-signed-in'), icon: CircleCheck, tone: 'good' };
  if (signed_in === null)
    return { word: t('units-unknown'), icon: CircleQuestionMark, tone: 'neutral' };
  const word = absence
    ? t('units-signed-out-since', { time: formatSince(absence.since), exact: absence.is_exact })
    : t('units-signed-out');
  return { word, icon: PowerOff, tone: 'warn' };
}

export function describeHolders(holders: UserId[] | null, directory: Directory): string {
  if (holders === null) return t('units-holder-unknown');
  const names = listNames(
    holders.map((user) => directory.mention(user)),
    MOST_NAMED,
  );
  return t('units-held-by', { count: holders.length, names });
}
