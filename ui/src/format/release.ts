import AlarmClock from '@lucide/svelte/icons/alarm-clock';
import AlarmClockOff from '@lucide/svelte/icons/alarm-clock-off';
import AlarmClockPlus from '@lucide/svelte/icons/alarm-clock-plus';
import CircleStop from '@lucide/svelte/icons/circle-stop';
import Hourglass from '@lucide/svelte/icons/hourglass';
import Undo from '@lucide/svelte/icons/undo-2';
import type { Item, Release } from '../bridge/protocol';
import type { Directory } from '../state/directory';
import { formatSize } from './quantity';
import type { Look } from './status';
import { capitalised, plainLine } from './text';

/** One step of a release as something that happened: "Ended by the network". */
export function stepLook(item: Item, { stage, by }: Release, directory: Directory): Look {
  const actor = directory.actor(by);
  switch (stage) {
    case 'warned':
      return { word: `Warning from ${actor}`, icon: AlarmClock, tone: 'neutral' };
    case 'extension-asked': {
      const word = `${directory.senderName(item)} asked for more time`;
      return { word, icon: Hourglass, tone: 'neutral' };
    }
    case 'extended':
      return { word: `More time granted by ${actor}`, icon: AlarmClockPlus, tone: 'good' };
    case 'extension-refused':
      return { word: `More time refused by ${actor}`, icon: AlarmClockOff, tone: 'warn' };
    case 'released': {
      const bySender = by !== null && by === (item.outgoing ? item.account : item.sender);
      const cutShort = item.state === 'released' && (item.outgoing || item.file?.via === 'media');
      return bySender && !cutShort
        ? { word: `Recalled by ${actor}`, icon: Undo, tone: 'warn' }
        : {
            word: `${bySender ? 'Cancelled' : 'Ended'} by ${actor}`,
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
      ? { ...look, word: `You warned ${sender} that it is about to end`, tone: 'active' }
      : { ...look, word: `${capitalised(actor)} is about to end this transmission`, tone: 'warn' };
  }
  if (release.stage === 'extension-asked') {
    return item.outgoing
      ? { ...look, word: `Waiting for ${actor} to grant more time`, tone: 'active' }
      : { ...look, word: `${sender} asks for more time`, tone: 'warn' };
  }
  return look;
}

/** "Reason: time limit reached · 1.2 MB left to send". Empty if there is nothing to add. */
export function describeGrounds({ stage, reason, remaining }: Release): string {
  const isOpen = stage === 'warned' || stage === 'extension-asked';
  // The reason is for the ending, and must not read as the sender's for wanting more time.
  const isAboutEnding = stage !== 'extension-asked' && stage !== 'extended';
  return [
    reason && isAboutEnding && `Reason: ${plainLine(reason)}`,
    !reason && (stage === 'warned' || stage === 'released') && 'No reason given',
    isOpen && remaining !== null && `${formatSize(remaining)} left to send`,
  ]
    .filter(Boolean)
    .join(' · ');
}
