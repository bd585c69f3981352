import type { Scope } from '../../bridge/protocol';
import type { Desk } from '../../state/desk.svelte';
import { Directory } from '../../state/directory';
import { poll } from '../../state/feed';
import type { Inquiry } from '../../state/queries/inquiry.svelte';
import type { Source } from '../../state/queries/source';
import { answerTo } from './answers.svelte';

const POLL_MS = 10_000;

/** The history being looked at. It names people whom the profile does not, or no longer does. */
export class HistorySource implements Source {
  readonly scope: Scope;
  readonly desk: Desk | null;
  readonly directory: Directory;
  readonly asOf: string | null;

  constructor(inquiry: () => Inquiry, signedIn: () => Desk | null) {
    this.scope = $derived(inquiry().scope);
    this.asOf = $derived(inquiry().criteria.as_of ?? null);
    this.desk = $derived(this.scope === 'desk' ? signedIn() : null);

    const names = answerTo(
      () => ({ command: 'names' as const, scope: this.scope }),
      () => false,
    );
    this.directory = $derived(Directory.ofHistory(names.value ?? [], this.desk?.view));

    $effect(() => {
      if (this.desk) return;
      const timer = setInterval(poll, POLL_MS);
      return () => clearInterval(timer);
    });
  }
}
