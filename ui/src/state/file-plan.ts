import type { Limits, Priority, Via } from '../bridge/protocol';
import { pathMeanings } from '../format/path';
import { formatSize } from '../format/quantity';
import { t } from '../words/catalogue.svelte';
import type { Attachment } from './attachment.svelte';

export const HIGHEST_REQUEST = 255;

/** How an attached file would travel, and what the network's limits make of it. */
export interface FilePlan {
  /** The path that the desk takes when it is left to choose. */
  automatic: Via;
  via: Via;
  /** Why the file cannot go on these terms. */
  fault: string | null;
  /** What the sender should know, though the file can go. */
  note: string | null;
}

/** What the network offers towards one party. */
interface Network {
  limits: Limits;
  extensions: boolean;
  offNetwork: boolean;
}

export function planFile(attachment: Attachment, priority: Priority, network: Network): FilePlan {
  if (network.offNetwork) {
    return { automatic: 'direct', via: 'direct', fault: null, note: pathMeanings().direct };
  }
  const automatic = automaticPath(attachment, priority, network);
  return {
    automatic,
    via: attachment.via ?? automatic,
    fault: faultOf(attachment, network),
    note: autoReceiveNote(attachment, network),
  };
}

/** Mirrors the desk's own choice, so that the composer can name it beforehand. */
function automaticPath(
  { size, availableFor }: Attachment,
  priority: Priority,
  { limits: { inline_file_size }, extensions }: Network,
): Via {
  if (size !== null && inline_file_size !== null && size <= inline_file_size) return 'signalling';
  return priority !== 'normal' && !extensions && availableFor === null ? 'media' : 'http';
}

function faultOf(
  { via, size, availableFor, requestedPriority: request }: Attachment,
  { limits: { inline_file_size: limit } }: Network,
): string | null {
  if (via === 'signalling' && limit === null) {
    return t('composer-this-network-carries-no-files');
  }
  if (via === 'signalling' && limit !== null && (size ?? 0) > limit) {
    return t('composer-only-file-of-up', { limit: formatSize(limit) });
  }
  if (via === 'media' && availableFor !== null) {
    return t('composer-live-transfer-cannot-be-kept');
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
  { size, mandatory }: Attachment,
  { limits: { auto_receive_size: limit } }: Network,
): string | null {
  if (size === null || !limit || mandatory) return null;
  return size <= limit
    ? t('composer-units-get-this-without-being-asked', { limit: formatSize(limit) })
    : t('composer-this-is-over-limit', { limit: formatSize(limit) });
}
