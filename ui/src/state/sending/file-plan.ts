import type { FileRoute, Limits, Via } from '../../bridge/protocol';
import { pathMeanings } from '../../format/path';
import { formatSize } from '../../format/quantity';
import { t } from '../../words/catalogue.svelte';
import type { Choices } from './choices';

export const HIGHEST_REQUEST = 255;

/** How an attached file would travel, and what the network's limits make of it. */
export interface FilePlan {
  /** The path that the desk takes when it is left to choose. */
  automatic: Via | null;
  via: Via | null;
  /** Why the file cannot go on these terms. */
  fault: string | null;
  /** What the sender should know, though the file can go. */
  note: string | null;
}

/** Puts the desk's word on the route, which is null until it has answered, into the composer's words. */
export function planFile(
  choices: Choices,
  size: number | null,
  route: FileRoute | null,
  limits: Limits,
  offNetwork: boolean,
): FilePlan {
  if (offNetwork)
    return { automatic: null, via: 'direct', fault: null, note: pathMeanings().direct };
  return {
    automatic: route?.automatic ?? null,
    via: choices.via ?? route?.via ?? null,
    fault: faultOf(choices, route, limits),
    note: autoReceiveNote(size, choices, limits),
  };
}

function faultOf(
  { requestedPriority: request }: Choices,
  route: FileRoute | null,
  limits: Limits,
): string | null {
  if (route?.objection === 'no-inline-files') return t('composer-this-network-carries-no-files');
  if (route?.objection === 'ad-hoc') return t('composer-ad-hoc-takes-only-live');
  if (route?.objection === 'not-kept') return t('composer-live-transfer-cannot-be-kept');
  if (route?.objection === 'too-large-for-signalling') {
    return t('composer-only-file-of-up', { limit: formatSize(limits.inline_file_size ?? 0) });
  }
  if (
    request !== null &&
    !(Number.isInteger(request) && request >= 0 && request <= HIGHEST_REQUEST)
  ) {
    return t('composer-requested-priority-is-whole-number', { highest: HIGHEST_REQUEST });
  }
  return null;
}

function autoReceiveNote(
  size: number | null,
  { mandatory }: Choices,
  { auto_receive_size: limit }: Limits,
): string | null {
  if (size === null || !limit || mandatory) return null;
  return size <= limit
    ? t('composer-units-get-this-without-being-asked', { limit: formatSize(limit) })
    : t('composer-this-is-over-limit', { limit: formatSize(limit) });
}
