import type { Via } from '../bridge/protocol';

export const PATH_WORDS: Record<Via, string> = {
  http: 'Upload',
  media: 'Live transfer',
  signalling: 'Inside the message',
  flute: 'Broadcast',
  mb2: 'Live broadcast',
  direct: 'Direct, off-network',
};

/** How a file reached one recipient, to follow their name or their status. */
export const PATH_PHRASES: Record<Via, string> = {
  http: 'from the server',
  media: 'by live transfer',
  signalling: 'in the message',
  flute: 'by broadcast',
  mb2: 'by live broadcast',
  direct: 'directly',
};

export const PATH_MEANINGS: Record<Via, string> = {
  http: 'The server keeps the file, and each unit fetches it from there.',
  media: 'Units receive the file while you are still sending it.',
  signalling: 'The file arrives with its offer, so there is nothing to fetch.',
  flute: 'The network sends the file once, to all who listen in an area.',
  mb2: 'The network passes a live transfer on once, to all who listen in an area.',
  direct:
    'The file goes straight to those nearby. They can fetch it only while this desk stays off-network.',
};
