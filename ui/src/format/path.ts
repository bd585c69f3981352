import type { Via } from '../bridge/protocol';

export const PATH_WORDS: Record<Via, string> = {
  http: 'Upload',
  media: 'Live transfer',
  signalling: 'Inside the message',
};

export const PATH_MEANINGS: Record<Via, string> = {
  http: 'The server keeps the file, and each unit fetches it from there.',
  media: 'Units receive the file while you are still sending it.',
  signalling: 'The file arrives with its offer, so there is nothing to fetch.',
};
