import AlarmClock from '@lucide/svelte/icons/alarm-clock';
import AlarmClockOff from '@lucide/svelte/icons/alarm-clock-off';
import AlarmClockPlus from '@lucide/svelte/icons/alarm-clock-plus';
import CircleStop from '@lucide/svelte/icons/circle-stop';
import Hourglass from '@lucide/svelte/icons/hourglass';
import Undo from '@lucide/svelte/icons/undo-2';
import type { Item, Release } from '../bridge/protocol';
import type { Directory } from '../state/directory';
import { t } from '../words/catalogue.svelte';
import { formatSize } from './quantity';
import type { Look } from './status';
import { capitalised, plainLine } from './text';

/** One step of a release as something that happened: "Ended by the network". */
export function stepLook(item: Item, { stage, by }: Release, directory: Directory): Look {
  const actor = directory.actor(by);
  switch (stage) {
    case 'warned':
      return {
        word: t('release-warning-from-actor', { actor }),
        icon: AlarmClock,
        tone: 'neutral',
      };
    case 'extension-asked': {
      const word = t('release-sender-asked-for-more-time', { sender: directory.senderName(item) });
      return { word, icon: Hourglass, tone: 'neutral' };
    }
    case 'extended':
      return {
        word: t('release-more-time-granted-by-actor', { actor }),
        icon: AlarmClockPlus,
        tone: 'good',
      };
    case 'extension-refused':
      return {
        word: t('release-more-time-refused-by-actor', { actor }),
        icon: AlarmClockOff,
        tone: 'warn',
      };
    case 'released': {
      const bySender = by !== null && by === (item.outgoing ? item.account : item.sender);
      const cutShort = item.state === 'released' && (item.outgoing || item.file?.via === 'media');
      return bySender && !cutShort
        ? { word: t('release-recalled-by-actor', { actor }), icon: Undo, tone: 'warn' }
        : {
            word: bySender
              ? t('release-cancelled-by-actor', { actor })
              : t('release-ended-by-actor', { actor }),
            icon: CircleStop,
            tone: 'warn',
          };
    }
  }
}

/** The latest step while it is fresh, when a warning or a request still awaits its outcome. */
export function pendingLook(item: Item, release: Release, directory: Directory): Look {
  const look = stepLook(item, release, directory);
  const actor = directory.actor(release.by);
  const sender = directory.senderName(item);
  const isOwnDoing = release.by === item.account;

  if (release.stage === 'warned') {
    return isOwnDoing
      ? { ...look, word: t('release-you-warned-sender', { sender }), tone: 'active' }
      : {
          ...look,
          word: t('release-actor-is-about-to-end', { actor: capitalised(actor) }),
          tone: 'warn',
        };
  }
  if (release.stage === 'extension-asked') {
    return item.outgoing
      ? { ...look, word: t('release-waiting-for-actor-to-grant', { actor }), tone: 'active' }
      : { ...look, word: t('release-sender-asks-for-more-time', { sender }), tone: 'warn' };
  }
  return look;
}

/** "Reason: time limit reached · 1.2 MB left to send". Empty if there is nothing to add. */
export function describeGrounds({ stage, reason, remaining }: Release): string {
  const isOpen = stage === 'warned' || stage === 'extension-asked';
  // The reason is for the ending, and must not read as the sender's for wanting more time.
  const isAboutEnding = stage !== 'extension-asked' && stage !== 'extended';
  return [
    reason && isAboutEnding && t('common-reason', { reason: plainLine(reason) }),
    !reason && (stage === 'warned' || stage === 'released') && t('release-no-reason-given'),
    isOpen &&
      remaining !== null &&
      t('release-remaining-left-to-send', { remaining: formatSize(remaining) }),
  ]
    .filter(Boolean)
    .join(' · ');
}
