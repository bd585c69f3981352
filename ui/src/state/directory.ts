import type {
  AliasId,
  Contact,
  GroupId,
  GroupView,
  Item,
  Named,
  Nearby,
  Party,
  UserId,
} from '../bridge/protocol';
import { capitalised, listNames, plainLine } from '../format/text';
import { t } from '../words/catalogue.svelte';

const MOST_NAMED = 3;

export const byName = new Intl.Collator(undefined, { numeric: true }).compare;

type Group = Pick<GroupView, 'id' | 'name' | 'members'>;

interface Profile {
  user: UserId | null;
  contacts: Pick<Contact, 'id' | 'name'>[];
  groups: Group[];
  holdersOf?: (role: AliasId) => UserId[] | null;
}

/** The names and memberships that the profile gives. */
export class Directory {
  readonly #self: UserId | null;
  readonly #names: Map<UserId, string>;
  readonly #groups: Map<GroupId, Group>;
  readonly #holdersOf: Profile['holdersOf'];
  /** The profile's groups in its own order, then its units by name. */
  readonly parties: Party[];

  constructor({ user, contacts, groups, holdersOf }: Profile) {
    this.#holdersOf = holdersOf;
    this.#self = user;
    this.#names = new Map(contacts.map(({ id, name }) => [id, name]));
    this.#groups = new Map(groups.map((group) => [group.id, group]));

    const units = [...contacts].sort((a, b) => byName(a.name, b.name));
    this.parties = [
      ...groups.map(({ id }): Party => ({ kind: 'group', id })),
      ...units.map(({ id }): Party => ({ kind: 'user', id })),
    ];
  }

  /** All whom a history names. With no `profile`, nobody is "You". */
  static ofHistory(names: Named[], profile?: Profile): Directory {
    const groups = names
      .filter(({ id, is_group }) => is_group && !profile?.groups.some((group) => group.id === id))
      .map(({ id, name }) => ({ id, name, members: [] }));
    return new Directory({
      user: profile?.user ?? null,
      contacts: [...names.filter(({ is_group }) => !is_group), ...(profile?.contacts ?? [])],
      groups: [...(profile?.groups ?? []), ...groups],
    });
  }

  get groupIds(): GroupId[] {
    return [...this.#groups.keys()];
  }

  /** By name. */
  get userIds(): UserId[] {
    return [...new Set(this.parties.flatMap((party) => (party.kind === 'user' ? [party.id] : [])))];
  }

  userName(id: UserId | null): string {
    if (id === null) return t('common-unknown-sender');
    if (id === this.#self) return t('common-you');
    return plainLine(this.#names.get(id) ?? address(id));
  }

  /** A user's name in the middle of a sentence. */
  mention(id: UserId): string {
    return id === this.#self ? t('common-you-in-sentence') : this.userName(id);
  }

  /** Who did something, in the middle of a sentence. Where no user did, the network did. */
  actor(id: UserId | null): string {
    return id === null ? t('common-network') : this.mention(id);
  }

  /** "sip:duty-officer@…" is "Duty officer", as the desk names the user's own. */
  aliasName(id: AliasId): string {
    const words = address(id).replace(/@.*/su, '').replace(/[-_.]/g, ' ');
    return plainLine(capitalised(words));
  }

  groupName(id: GroupId): string {
    return this.partyName({ kind: 'group', id });
  }

  senderName(item: Item): string {
    return this.userName(item.outgoing ? item.account : item.sender);
  }

  partyName(party: Party): string {
    if (party.kind === 'group')
      return plainLine(this.#groups.get(party.id)?.name ?? address(party.id));
    if (party.kind === 'role') return this.aliasName(party.id);
    if (party.kind === 'several') return t('audiences-several');
    return this.userName(party.kind === 'user' ? party.id : null);
  }

  /** "North, South, Medical and 2 more". */
  partyNames(parties: Party[], most = MOST_NAMED): string {
    return listNames(
      parties.map((party) => this.partyName(party)),
      most,
    );
  }

  /** The users in any of `parties`, each once. The sender is not among them. */
  usersIn(parties: Party[]): Set<UserId> {
    const users = parties.flatMap((party) => {
      if (party.kind === 'group') return this.#groups.get(party.id)?.members ?? [];
      // Of several who hold a role, only one gets what is sent to it.
      if (party.kind === 'role') return this.#holdersOf?.(party.id)?.slice(0, 1) ?? [];
      return party.kind === 'user' ? [party.id] : [];
    });
    return new Set(users.filter((id) => id !== this.#self));
  }

  groupsOf(user: UserId): Group[] {
    return [...this.#groups.values()].filter(({ members }) => members.includes(user));
  }

  /** Who is expected to get what is sent to `party`, by name. The sender never is. */
  audience(party: Party): UserId[] {
    return [...this.usersIn([party])]
      .map((id) => ({ id, name: this.userName(id) }))
      .sort((a, b) => byName(a.name, b.name))
      .map(({ id }) => id);
  }
}

export function byUser(nearby: Nearby[]): ReadonlyMap<UserId, Nearby> {
  return new Map(nearby.map((it) => [it.user, it]));
}

/** A stranger keeps the host, so that nobody passes for a unit by borrowing its user part. */
function address(uri: string): string {
  return uri.replace(/^sips?:/, '');
}
