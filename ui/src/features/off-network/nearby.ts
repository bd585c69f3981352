import type { Nearby, Party } from '../../bridge/protocol';
import { plainLine } from '../../format/text';
import type { Desk } from '../../state/desk.svelte';
import { t } from '../../words/catalogue.svelte';

/** How many of those who would get what is sent to `party` have been heard off-network. */
export function nearbyAmong(desk: Desk, party: Party): number {
  return desk.directory.audience(party).filter((id) => desk.nearby.has(id)).length;
}

/** For a user whom the profile does not name. The name that they give never stands alone. */
export function describeStranger(desk: Desk, { user, name }: Nearby): string | null {
  if (desk.view.contacts.some(({ id }) => id === user)) return null;
  return name
    ? t('off-network-not-in-your-profile-claims', { name: plainLine(name) })
    : t('off-network-not-in-your-profile');
}
