import type { Addressee, Item } from '../bridge/protocol';
import type { Directory } from '../state/directory';
import { t } from '../words/catalogue.svelte';
import { listNames } from './text';

/** The role for which the server chose this user. The two share a conversation, as no others do. */
export function roleOf(
  { party, conversation }: Addressee,
  { audience }: Item,
): Addressee | undefined {
  if (party.kind !== 'user') return undefined;
  return audience.find((it) => it.party.kind === 'role' && it.conversation === conversation);
}

/** A role and its holder are one recipient: "Engine 1 as Gate keeper". */
export function namesOf(some: Addressee[], item: Item, directory: Directory): string[] {
  const roles = some.map((it) => roleOf(it, item));
  return some.flatMap((it, index) => {
    if (roles.includes(it)) return [];
    const name = directory.partyName(it.party);
    const role = roles[index];
    return role
      ? t('emergencies-user-as-alias', { user: name, alias: directory.partyName(role.party) })
      : name;
  });
}

/** An item's party, or those of its audience. */
export function nameAddressees(item: Item, directory: Directory, most = 3): string {
  if (item.party.kind !== 'several') return directory.partyName(item.party);
  return listNames(namesOf(item.audience, item, directory), most);
}
