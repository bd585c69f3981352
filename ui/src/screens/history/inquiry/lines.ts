import AlarmClock from '@lucide/svelte/icons/alarm-clock';
import Headset from '@lucide/svelte/icons/headset';
import MessageSquare from '@lucide/svelte/icons/message-square';
import Power from '@lucide/svelte/icons/power';
import PowerOff from '@lucide/svelte/icons/power-off';
import Unplug from '@lucide/svelte/icons/unplug';
import type { Happening, Item, Outage, Shift, UserId } from '../../../bridge/protocol';
import { nameAddressees } from '../../../format/addressees';
import { isClosed, textOf } from '../../../format/protection';
import { describeGrounds, stepLook } from '../../../format/release';
import { recipientLook, sentAgainLook, stateLooks, type Look } from '../../../format/status';
import { listNames, plainLine, quote } from '../../../format/text';
import { formatExactly, formatSecond, formatShortDate, sameDay } from '../../../format/time';
import { versionWord } from '../../../format/version';
import type { Directory } from '../../../state/directory';
import { t } from '../../../words/catalogue.svelte';

const MOST_NAMES = 12;

export interface Line {
  at: string;
  look: Look;
  /** Those that are empty are left out. */
  details: (string | false | null)[];
}

/** With its day, unless that is both today and the day of `start`. */
export function describeMoment(at: string, start: string, format = formatExactly): string {
  const isPlain = sameDay(at, start) && sameDay(at, Date.now());
  return isPlain ? format(at) : `${formatShortDate(at)} ${format(at)}`;
}

/** `sends` is given for one unit's story, which names neither the unit nor, at each turn, the file. */
export function happeningLine(
  { at, by, waited_since, item, what }: Happening,
  directory: Directory,
  sends?: Item[],
): Line {
  const waited =
    waited_since && t('inquiry-waited', { time: describeMoment(waited_since, at, formatSecond) });
  const line = (look: Look, ...all: Line['details']) => ({ at, look, details: [...all, waited] });
  const subject = item.file
    ? [plainLine(item.file.name), versionWord(item)].filter(Boolean).join(' · ')
    : isClosed(item)
      ? textOf(item)
      : quote(textOf(item));
  const about = !sends?.some(({ key }) => key === item.key) && subject;
  const named = (users: UserId[]) => (sends ? about : nameUsers(users, directory));
  const actor = by === null ? t('inquiry-desk-by-itself') : directory.mention(by);

  switch (what.kind) {
    case 'went': {
      const kind = item.file ? 'file' : 'text';
      const sender = directory.mention(by ?? item.account);
      const word = item.outgoing
        ? t('inquiry-went', { kind, sender, party: nameAddressees(item, directory, MOST_NAMES) })
        : item.reply_to
          ? t('inquiry-reply-from', { sender: directory.senderName(item) })
          : t('details-message-from-sender', { kind, sender: directory.senderName(item) });
      const { sent } = stateLooks();
      return line(
        { ...sent, word, icon: item.file ? sent.icon : MessageSquare },
        subject,
        item.outgoing && !item.wanted && t('inquiry-no-reports-asked'),
      );
    }
    case 'stopped': {
      const look = stateLooks()[what.state];
      const word = by === null ? look.word : `${look.word} ${t('history-by', { by: actor })}`;
      return line({ ...look, word }, subject, what.reason && plainLine(what.reason));
    }
    case 'answered':
      return line(
        recipientLook(item, what.report.status),
        about,
        by === null && t('inquiry-desk-concluded'),
        what.report.aggregated && t('inquiry-held-back'),
      );
    case 'chased': {
      const word = t('inquiry-chased', { went: what.went, actor });
      return line(
        { ...sentAgainLook(), word, tone: what.went ? 'neutral' : 'warn' },
        named(what.users),
        what.reason && plainLine(what.reason),
      );
    }
    case 'deadline-missed':
      return line(
        { word: t('inquiry-deadline-missed'), icon: AlarmClock, tone: 'warn' },
        named(what.users),
      );
    case 'signed-out': {
      const word = t('inquiry-signed-out', { exact: what.is_exact });
      return line({ word, icon: PowerOff, tone: 'warn' }, !sends && directory.userName(what.user));
    }
    case 'signed-in':
      return line(
        { word: t('units-signed-in'), icon: Power, tone: 'neutral' },
        !sends && directory.userName(what.user),
      );
    case 'released':
      return line(stepLook(item, what.step, directory), about, describeGrounds(what.step));
  }
}

export function shiftLine(shift: Shift, directory: Directory): Line {
  const user = directory.userName(shift.user);
  return {
    at: shift.from,
    look: { word: t('inquiry-at-desk', { user }), icon: Headset, tone: 'neutral' },
    details: [describeStretch(shift), shift.was_cut_short && t('inquiry-cut-short')],
  };
}

export function outageLine(outage: Outage, directory: Directory): Line {
  const { from, group, note } = outage;
  const word =
    group === null
      ? t('inquiry-desk-could-not-hear')
      : t('emergencies-could-not-hear-group', { group: directory.groupName(group) });
  return {
    at: from,
    look: { word, icon: Unplug, tone: 'warn' },
    details: [describeStretch(outage), plainLine(note ?? t('emergencies-link-lost'))],
  };
}

function describeStretch({ desk, from, until }: Shift | Outage): string {
  const end =
    until === null
      ? t('inquiry-from-then-on')
      : t('inquiry-until', { time: describeMoment(until, from, formatSecond) });
  return `${end} · ${plainLine(desk)}`;
}

function nameUsers(users: UserId[], directory: Directory): string {
  const names = users.map((user) => directory.userName(user).replaceAll(' ', '\u00a0'));
  return listNames(names, MOST_NAMES);
}
