import { tell } from '../bridge';
import { isUnacknowledged } from '../format/alarm';
import type { Desk } from '../state/desk.svelte';
import { emergencies } from '../state/emergencies.svelte';
import type { Screen } from '../state/navigation.svelte';
import { INBOX, SEVERAL } from '../state/party';
import { questionOf } from '../state/releases.svelte';
import { session } from '../state/session.svelte';
import { t } from '../words/catalogue.svelte';

const onMac = navigator.userAgent.includes('Mac');

/** The key held down for a shortcut, as its cap reads. */
export const MODIFIER = onMac ? '⌘' : 'Ctrl';

/** One key, for someone with a radio in the other hand. It works over a dialog too. */
export const ACKNOWLEDGE_KEY = 'F2';

/** A warning leaves only seconds, so this too is one key that works anywhere. */
export const EXTEND_KEY = 'F4';

/** It goes to the nearest free unit's button, so that the name is seen before Enter writes to it. */
export const NEAREST_KEY = 'F3';

export interface Shortcut {
  key: string;
  does: string;
  /** The screen that it needs, if a second window can have that. */
  screen?: Screen | 'any';
  run(desk: Desk): void;
}

const goTo = (key: string, does: string, screen: Screen): Shortcut => ({
  key,
  does,
  screen,
  run: ({ navigation }) => (navigation.screen = screen),
});

/** Pressed with the modifier, these work everywhere, even while typing. */
export const allShortcuts = ({ hasLabScreen }: Desk): Shortcut[] => [
  {
    key: 'k',
    does: t('shell-jump-to-group-or-unit'),
    run: ({ navigation }) => (navigation.dialog = 'jump'),
  },
  { key: 'j', does: t('shell-open-next-with-unread-messages'), run: openNextUnread },
  {
    key: 'e',
    does: t('shell-write-message'),
    run: ({ navigation }) => navigation.place && navigation.write(navigation.place),
  },
  { key: 'g', does: t('audiences-write-to-several'), run: writeToSeveral },
  { key: 'u', does: t('dispatch-open-inbox'), run: openInbox },
  {
    key: 'i',
    does: t('incidents-new'),
    run: ({ navigation }) => (navigation.dialog = { incidentFrom: null }),
  },
  { key: 'o', does: t('common-attach-file'), run: (desk) => void desk.pickFiles() },
  { key: 'd', does: t('shell-go-to-details'), screen: 'any', run: focusDetails },
  { key: 'f', does: t('shell-search-history'), screen: 'history', run: searchHistory },
  goTo('1', t('common-dispatch'), 'dispatch'),
  goTo('2', t('common-history'), 'history'),
  goTo('3', t('common-emergencies'), 'emergencies'),
  ...(session.testerTools ? [goTo('4', t('common-trace'), 'trace')] : []),
  ...(hasLabScreen ? [goTo('5', t('common-lab'), 'lab')] : []),
  goTo('6', t('common-units'), 'units'),
  goTo(',', t('common-settings'), 'settings'),
  {
    key: '/',
    does: t('shell-this-list-while'),
    screen: 'any',
    run: ({ navigation }) => (navigation.dialog = 'shortcuts'),
  },
];

/** By what the key types, or else by where it is: AZERTY shifts its digits, and Arabic has no K. */
function shortcutFor({ key, code }: KeyboardEvent, desk: Desk): Shortcut | undefined {
  const find = (wanted?: string) =>
    allShortcuts(desk).find((it) => it.key === wanted?.toLowerCase());
  const place = /^[ -~]$/.test(key) ? /^Digit(\d)$/ : /^(?:Digit|Key)(.)$/;
  return find(key) ?? find(place.exec(code)?.[1]);
}

function focusDetails(): void {
  document.querySelector<HTMLElement>('[data-details]')?.focus();
}

function writeToSeveral({ navigation }: Desk): void {
  navigation.open(SEVERAL);
  navigation.dialog = 'audience';
}

/** Its list takes the focus if nothing else has it. */
function openInbox({ navigation }: Desk): void {
  if (!navigation.isOpen(INBOX) && document.activeElement instanceof HTMLElement)
    document.activeElement.blur();
  navigation.open(INBOX);
}

function openNextUnread({ roster: { entries }, navigation }: Desk): void {
  const after = entries.findIndex(({ place }) => navigation.isOpen(place)) + 1;
  const next = [...entries.slice(after), ...entries.slice(0, after)].find(
    ({ unread }) => unread > 0,
  );
  if (next) navigation.write(next.place);
}

function searchHistory({ inquiry, navigation }: Desk): void {
  navigation.screen = 'history';
  inquiry.startSearch();
}

function acknowledgeTop(event: KeyboardEvent): void {
  event.preventDefault();
  const [top] = emergencies.alarms;
  // A key that is held down must not silence alarms that nobody has read.
  if (event.repeat) return;
  if (top && isUnacknowledged(top)) void emergencies.act('acknowledge', top.id);
  else if (emergencies.linkAlarm) tell({ command: 'acknowledge-link' }).catch(session.showFailure);
}

function extendTop(event: KeyboardEvent, { releases }: Desk): void {
  event.preventDefault();
  const [top] = releases.news;
  if (top && questionOf(top) && !event.repeat) void releases.answer(top);
}

/** Of the alarm that is selected on screen, or else of the top one that has a free unit near. */
function focusNearest(event: KeyboardEvent): void {
  event.preventDefault();
  const find = (selector: string) => document.querySelector<HTMLElement>(selector);
  const selected = find('main:not([inert]) [aria-selected=true] [data-nearest]');
  const button = selected ?? find('[data-nearest]');
  // With none, the Enter that follows must not send a draft.
  if (button) button.focus();
  else find(':focus')?.blur();
}

function isTyping({ target }: KeyboardEvent): boolean {
  return (
    target instanceof Element &&
    target.matches('textarea, input:not([type=checkbox], [type=radio])')
  );
}

export function runShortcut(
  event: KeyboardEvent,
  desk: Desk,
  run = (shortcut: Shortcut) => shortcut.run(desk),
): void {
  if (event.key === ACKNOWLEDGE_KEY && !event.altKey) acknowledgeTop(event);
  if (event.key === NEAREST_KEY && !event.altKey) focusNearest(event);
  if (event.key === EXTEND_KEY && !event.altKey && !event.ctrlKey) extendTop(event, desk);
  if (event.defaultPrevented || event.altKey || document.querySelector('dialog[open]')) return;
  const { navigation } = desk;
  const modified = onMac ? event.metaKey : event.ctrlKey;
  const shortcut = modified && shortcutFor(event, desk);

  if (shortcut) run(shortcut);
  else if (event.key === '?' && !isTyping(event)) navigation.dialog = 'shortcuts';
  else if (event.key === 'Escape') navigation.selected = null;
  else return;
  event.preventDefault();
}
