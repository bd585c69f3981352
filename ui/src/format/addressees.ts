import type { Item } from '../bridge/protocol';
import type { Directory } from '../state/directory';
import { listNames } from './text';

/** An item's party, or those of its audience. */
export function nameAddressees({ party, audience }: Item, directory: Directory, most = 3): string {
  if (party.kind !== 'several') return directory.partyName(party);
  return listNames(
    audience.map((it) => directory.partyName(it.party)),
    most,
  );
}
