import type { Limits, Priority, Via } from '../bridge/protocol';
import { PATH_MEANINGS } from '../format/path';
import { formatSize } from '../format/quantity';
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
    return { automatic: 'direct', via: 'direct', fault: null, note: PATH_MEANINGS.direct };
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
    return 'This network carries no files inside a message. Choose another path.';
  }
  if (via === 'signalling' && limit !== null && (size ?? 0) > limit) {
    return `Only a file of up to ${formatSize(limit)} fits inside a message. Choose another path.`;
  }
  if (via === 'media' && availableFor !== null) {
    return 'A live transfer cannot be kept for a set time. Choose another path, or leave the availability to the network.';
  }
  if (
    request !== null &&
    !(Number.isInteger(request) && request >= 0 && request <= HIGHEST_REQUEST)
  ) {
    return `The requested priority is a whole number from 0 to ${HIGHEST_REQUEST}. Correct it, or leave it empty.`;
  }
  return null;
}

function autoReceiveNote(
  { size, mandatory }: Attachment,
  { limits: { auto_receive_size: limit } }: Network,
): string | null {
  if (size === null || !limit || mandatory) return null;
  return size <= limit
    ? `Units get this without being asked: the network makes files up to ${formatSize(limit)} mandatory.`
    : `This is over the ${formatSize(limit)} that units get without being asked, so each must accept it.`;
}
