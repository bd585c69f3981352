import type { Via } from '../bridge/protocol';
import { t } from '../words/catalogue.svelte';

export const pathWords = (): Record<Via, string> => ({
  http: t('common-upload'),
  media: t('items-live-transfer'),
  signalling: t('items-inside-message'),
  flute: t('common-broadcast'),
  mb2: t('items-live-broadcast'),
  direct: t('items-direct-off-network'),
});

/** How a file reached one recipient, to follow their name or their status. */
export const pathPhrases = (): Record<Via, string> => ({
  http: t('items-from-server'),
  media: t('items-by-live-transfer'),
  signalling: t('items-in-message'),
  flute: t('items-by-broadcast'),
  mb2: t('items-by-live-broadcast'),
  direct: t('items-directly'),
});

export const pathMeanings = (): Record<Via, string> => ({
  http: t('items-server-keeps-file'),
  media: t('items-units-receive-file-while-you'),
  signalling: t('items-file-arrives-with-its-offer'),
  flute: t('items-network-sends-file-once'),
  mb2: t('items-network-passes-live-transfer-on-once'),
  direct: t('items-file-goes-straight-to-those-nearby'),
});
