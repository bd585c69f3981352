import { isUnacknowledged } from '../format/alarm';
import type { Desk } from '../state/desk.svelte';
import { emergencies } from '../state/emergencies.svelte';
import { questionOf } from '../state/releases.svelte';
import { t } from '../words/catalogue.svelte';

const onMac = navigator.userAgent.includes('Mac');

/** The key held down for a shortcut, as its cap reads. */
export const MODIFIER = onMac ? '⌘' : 'Ctrl';

/** One key, for someone with a radio in the other hand. It works over a dialog too. */
export const ACKNOWLEDGE_KEY = 'F2';

/** A warning leaves only seconds, so this too is one key that works anywhere. */
export const EXTEND_KEY = 'F4';

interface Shortcut {
  key: string;
  does: string;
  run(desk: Desk): void;
}

/** Pressed with the modifier, these work everywhere, even while typing. */
export const allShortcuts = (): Shortcut[] => [
  {
    key: 'k',
    does: t('shell-jump-to-group-or-unit'),
    run: ({ navigation }) => (navigation.dialog = 'jump'),
  },
  { key: 'j', does: t('shell-open-next-with-unread-messages'), run: openNextUnread },
  {
    key: 'e',
    does: t('shell-write-message'),
    run: ({ navigation }) => navigation.party && navigation.write(navigation.party),
  },
  { key: 'o', does: t('common-attach-file'), run: (desk) => void desk.pickFile() },
  { key: 'f', does: t('shell-search-history'), run: searchHistory },
  {
    key: '1',
    does: t('common-dispatch'),
    run: ({ navigation }) => (navigation.screen = 'dispatch'),
  },
  { key: '2', does: t('common-history'), run: ({ navigation }) => (navigation.screen = 'history') },
  {
    key: '3',
    does: t('common-emergencies'),
    run: ({ navigation }) => (navigation.screen = 'emergencies'),
  },
  { key: '4', does: t('common-trace'), run: ({ navigation }) => (navigation.screen = 'trace') },
  {
    key: ',',
    does: t('common-settings'),
    run: ({ navigation }) => (navigation.screen = 'settings'),
  },
  {
    key: '/',
    does: t('shell-this-list-while'),
    run: ({ navigation }) => (navigation.dialog = 'shortcuts'),
  },
];

function openNextUnread({ roster: { entries }, navigation }: Desk): void {
  const after = entries.findIndex(({ party }) => navigation.isOpen(party)) + 1;
  const next = [...entries.slice(after), ...entries.slice(0, after)].find(
    ({ unread }) => unread > 0,
  );
  if (next) navigation.write(next.party);
}

function searchHistory({ inquiry, navigation }: Desk): void {
  navigation.screen = 'history';
  inquiry.startSearch();
}

function acknowledgeTop(event: KeyboardEvent): void {
  event.preventDefault();
  const [top] = emergencies.alarms;
  // A key that is held down must not silence alarms that nobody has read.
  if (top && isUnacknowledged(top) && !event.repeat) void emergencies.act('acknowledge', top.id);
}

function extendTop(event: KeyboardEvent, { releases }: Desk): void {
  event.preventDefault();
  const [top] = releases.news;
  if (top && questionOf(top) && !event.repeat) void releases.answer(top);
}

function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.matches('textarea, input:not([type=checkbox])');
}

export function runShortcut(event: KeyboardEvent, desk: Desk): void {
  if (event.key === ACKNOWLEDGE_KEY && !event.altKey) acknowledgeTop(event);
  if (event.key === EXTEND_KEY && !event.altKey && !event.ctrlKey) extendTop(event, desk);
  if (event.defaultPrevented || event.altKey || document.querySelector('dialog[open]')) return;
  const { navigation } = desk;
  const modified = onMac ? event.metaKey : event.ctrlKey;
  const shortcut = allShortcuts().find(({ key }) => modified && key === event.key.toLowerCase());

  if (shortcut) shortcut.run(desk);
  else if (event.key === '?' && !isTyping(event)) navigation.dialog = 'shortcuts';
  else if (event.key === 'Escape') navigation.selected = null;
  else return;
  event.preventDefault();
}
