import type { Arrow } from '../../bridge/protocol';

/** A host is named by its protocol, as in "SIP mc.example". */
const HOSTS = ['SIP ', 'MSRP ', 'HTTP ', 'MONP '];

const rank = (name: string) => HOSTS.findIndex((start) => name.startsWith(start));

/** The clients as they first appear, and then the hosts. */
export function lifelinesOf(arrows: Arrow[]): string[] {
  const names = new Set<string>();
  for (const { from, to } of arrows) names.add(from).add(to);
  return [...names].sort((a, b) => rank(a) - rank(b));
}
