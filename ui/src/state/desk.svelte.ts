import { createContext } from 'svelte';
import { ask, transport } from '../bridge';
import { localProblem, toProblem } from '../bridge/problem';
import type {
  Alarm,
  AliasId,
  AliasView,
  DeskView,
  GroupId,
  GroupView,
  Item,
  KeyView,
  Limits,
  Nearby,
  Party,
  Settings,
  Subject,
  UserId,
} from '../bridge/protocol';
import type { FileSource } from '../bridge/transport';
import { t } from '../words/catalogue.svelte';
import { describeDenied } from '../words/problems';
import { assistant } from './assistant.svelte';
import { Board } from './board.svelte';
import { byUser, Directory } from './directory';
import type { Draft } from './sending/draft.svelte';
import { Drafts } from './sending/drafts.svelte';
import { emergencies } from './emergencies.svelte';
import { Incidents } from './incidents.svelte';
import { isGroupOrUnit, isWritable, membersOf, placeOf, type Place } from './party';
import { Faults } from './testing/faults';
import { Inquiry } from './queries/inquiry.svelte';
import { LiveItems } from './queries/live-items.svelte';
import { conversationOf, Navigation } from './navigation.svelte';
import { Releases } from './releases.svelte';
import type { Denied } from './rights';
import { Roster } from './roster.svelte';
import { session } from './session.svelte';
import { setSource } from './queries/source';
import { SuiteChoice } from './testing/suite.svelte';
import { TextSessions } from './text-sessions.svelte';
import { Tracing } from './testing/tracing.svelte';
import { Transfers } from './transfers.svelte';
import { units } from './units.svelte';

export function isInOutbox({ state }: Item): boolean {
  return state === 'waiting' || state === 'held' || state === 'sending';
}

/** The stores of one signed-in user. They end with the sign-in, so nothing leaks into the next. */
export class Desk {
  readonly view: DeskView;
  readonly settings: Settings;
  readonly directory: Directory;
  readonly navigation: Navigation;
  /** Those who have been heard off-network. */
  readonly nearby: ReadonlyMap<UserId, Nearby>;
  readonly incidents = new Incidents();
  readonly roster = new Roster(
    () => this.directory,
    () => this.incidents.all,
  );
  readonly transfers = new Transfers();
  readonly releases = new Releases();
  readonly textSessions = new TextSessions(() => this.view.sessions);
  readonly board = new Board();
  readonly inquiry = new Inquiry();
  readonly tracing = new Tracing();
  readonly faults = new Faults(() => this.view.steerable);
  readonly suiteChoice = new SuiteChoice();
  readonly drafts = new Drafts();
  readonly outbox = new LiveItems({
    fetch: () => ask({ command: 'outbox' }),
    includes: isInOutbox,
  });

  constructor(view: () => DeskView, settings: () => Settings, navigation = new Navigation()) {
    this.settings = $derived(settings());
    this.view = $derived(view());
    this.directory = $derived(
      new Directory({
        ...this.view,
        groups: [...this.view.groups, ...units.adHoc.map((group) => ({ ...group, members: [] }))],
        holdersOf: (role) => units.holdersOf(role),
      }),
    );
    this.nearby = $derived(byUser(this.view.off_network?.nearby ?? []));
    this.navigation = navigation;
  }

  get offNetwork(): boolean {
    return this.view.off_network !== null;
  }

  /** Whether anything can leave or arrive, through the server or off-network. */
  get linked(): boolean {
    return this.view.link.state === 'up' && session.outage === null;
  }

  /** Whether what the screen shows of the server's word is current, rather than last known. */
  get live(): boolean {
    return this.linked && !this.offNetwork;
  }

  /** Whether a change to `alarm` would be heard now. An off-network one needs no server for that. */
  hears(alarm: Alarm): boolean {
    return alarm.off_network ? session.outage === null : this.live;
  }

  /** A lab that was reached through a profile is a simulation too, but is joined like any network. */
  get onBuiltInLab(): boolean {
    const { current } = session;
    const hasProfile = current?.fixed === true || current?.profiles.some((it) => it.current);
    return this.view.simulation && !hasProfile;
  }

  /** With no lab to steer, the Lab screen has only the suite. */
  get hasLabScreen(): boolean {
    return this.view.steerable || this.settings.tester_tools;
  }

  /** With no link, those that will be activated again before the outbox goes. */
  get usableAliases(): AliasView[] {
    if (this.offNetwork) return [];
    return this.view.aliases.filter(({ active, wanted }) => (this.live ? active : wanted));
  }

  /** The role that the user sends in: the one that they chose, or else the one that the header shows. */
  get alias(): AliasId | null {
    const { role } = this.drafts;
    if (role === null) return null;
    return (this.usableAliases.find(({ id }) => id === role) ?? this.usableAliases[0])?.id ?? null;
  }

  /** The role that `draft` goes in. It has none if its own is no longer active. */
  aliasOf({ choices: { role } }: Draft): AliasId | null {
    if (role === undefined) return this.alias;
    return this.usableAliases.find(({ id }) => id === role)?.id ?? null;
  }

  /** Every group, unit and role that `draft` goes to, an incident's among them. */
  audienceOf({ incident, parties }: Draft): Party[] {
    const found = incident === null ? undefined : this.incidents.withId(incident);
    return [...(found ? membersOf(found) : []), ...parties];
  }

  group(party: Party): GroupView | undefined {
    return party.kind === 'group' ? this.view.groups.find(({ id }) => id === party.id) : undefined;
  }

  /** What the network does not allow towards `party`, with the reasons. */
  denied(party: Party): Denied {
    if (party.kind !== 'user') return describeDenied(this.group(party)?.denied ?? {});
    return describeDenied(
      (this.view.contacts.find(({ id }) => id === party.id) ?? this.view).denied,
    );
  }

  /** What the user's own profile withholds, whatever the party. */
  get ownDenied(): Denied {
    return describeDenied(this.view.denied);
  }

  limits(party: Party): Limits {
    return (this.group(party) ?? this.view).limits;
  }

  /** The most generous among its audience, since one that is refused stops no other. */
  limitsOf(draft: Draft): Limits {
    const [first = this.view.limits, ...others] = this.audienceOf(draft).map((it) =>
      this.limits(it),
    );
    const most = (name: 'text_size' | 'file_size') =>
      Math.max(first[name], ...others.map((it) => it[name]));
    return { ...first, text_size: most('text_size'), file_size: most('file_size') };
  }

  /** The key that encrypts what is sent to `party`. There is none for what goes in clear. */
  keyFor(party: Party): KeyView | undefined {
    const { keys, protects_one_to_one } = this.view;
    if (party.kind === 'group') return keys.find(({ group }) => group === party.id);
    if (party.kind !== 'user' || !protects_one_to_one) return undefined;
    return keys.find(({ kind }) => kind === 'identity');
  }

  /** Whether `item` was written or came in the mode that the desk is not in. */
  isOfOtherMode(item: Item): boolean {
    return item.off_network !== this.offNetwork;
  }

  async setOffNetwork(on: boolean): Promise<void> {
    await this.drafts.saveAll();
    await session.change({ command: 'set-off-network', on });
    if (this.navigation.screen === 'assistant') this.navigation.screen = 'dispatch';
  }

  /** Joins or leaves a group. Rejects if the server refuses. */
  affiliate(group: GroupId, wanted: boolean): Promise<void> {
    return session.change({ command: 'set-affiliation', group, wanted });
  }

  /** Starts a checkup of this desk's profile, and shows it. */
  async check(command?: 'sign-in'): Promise<void> {
    await assistant.check(command);
    this.navigation.screen = 'assistant';
  }

  /** Opens `place` with the cursor in the composer, and returns the draft that is there. */
  compose(place: Place): Draft {
    this.navigation.write(place);
    return this.drafts.of(place, conversationOf(this.navigation.scope));
  }

  /** Whether `place` has a composer. */
  takesDrafts(place: Place): boolean {
    return (
      isWritable(place) &&
      !(place.kind === 'incident' && this.incidents.withId(place.id)?.closed_at)
    );
  }

  attach(place: Place, files: FileSource[]): void {
    const draft = this.compose(place);
    if (!this.#refusesFiles(draft)) draft.attach(files, this.limitsOf(draft).file_size);
  }

  /** Asks for files to attach in the open place. */
  async pickFiles(): Promise<void> {
    const { place } = this.navigation;
    if (!place || !this.takesDrafts(place)) return;
    const draft = this.compose(place);
    if (this.#refusesFiles(draft)) return;
    try {
      draft.attach(await transport.pickFiles(true), this.limitsOf(draft).file_size);
      this.navigation.composerWanted = true;
    } catch (error) {
      draft.sending.problem = toProblem(error);
    }
  }

  /** Asks for a new version of a file that was sent. */
  replace(item: Item): void {
    transport.pickFiles(false).then(([file]) => {
      if (file) this.navigation.dialog = { replace: item, file };
    }, session.showFailure);
  }

  /** Opens the trace on all that belongs to `subject`, which `name` describes. */
  showOnWire(subject: Subject, name: string): void {
    this.tracing.show({ about: { subject, name } });
    this.navigation.screen = 'trace';
  }

  /** Puts a text that was not sent back in the composer. It is never merged with another draft. */
  edit(item: Item): void {
    const place = placeOf(item);
    let draft = this.compose(place);
    const isElsewhere = draft.conversation !== null && draft.conversation !== item.conversation;
    if (isGroupOrUnit(place) && (draft.isBegun || isElsewhere)) {
      this.navigation.narrow({ kind: 'one', id: item.conversation });
      draft = this.compose(place);
    }
    const incident = place.kind === 'incident' ? this.incidents.withId(place.id) : undefined;
    if (!draft.isBegun) draft.takeBack(item, incident ? membersOf(incident) : []);
    else draft.sending.problem = localProblem('draft-in-the-way', t('composer-draft-in-the-way'));
  }

  /** In an open incident, the reply is written there. */
  reply(item: Item): void {
    if (!isGroupOrUnit(item.party)) return;
    const { place } = this.navigation;
    const staysHere = place?.kind === 'incident' && this.takesDrafts(place);
    this.compose(staysHere ? place : item.party).answer(item);
  }

  /** If files are not allowed, says why in the draft's composer. */
  #refusesFiles(draft: Draft): boolean {
    const reason = this.denied(draft.party).file;
    if (reason) draft.sending.problem = localProblem('not-allowed', reason);
    return reason !== undefined;
  }
}

const [getDesk, setDesk] = createContext<Desk>();
export { getDesk };

/** Gives `desk` to the component being set up and all inside it, and follows its alarms and units. */
export function provideDesk(desk: Desk): void {
  setDesk(desk);
  setSource({
    scope: 'desk',
    desk,
    get directory() {
      return desk.directory;
    },
  });
  emergencies.follow(() => desk.live);
  units.follow();
}
