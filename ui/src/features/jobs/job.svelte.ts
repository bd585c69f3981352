import { transport } from '../../bridge';
import { Action } from '../../state/queries/action.svelte';
import { t } from '../../words/catalogue.svelte';

/** Work that takes a while and ends in a sentence, such as an export. */
export class Job extends Action {
  /** What is being done, and then what came of it. */
  words = $state<string | null>(null);

  /** `work` gives the sentence, or null if the user called it off. */
  async start(doing: string, work: () => Promise<string | null>): Promise<void> {
    this.words = doing;
    await this.run(async () => (this.words = await work()));
    if (this.problem) this.words = null;
  }

  dismiss(): void {
    this.words = null;
    this.problem = null;
  }
}

/**
 * Asks where to save, has `write` do so, and says where it went. A browser cannot ask, so there
 * the path is null and the desk uses the Downloads folder.
 */
export async function saveAs(
  name: string,
  write: (path: string | null) => Promise<string>,
): Promise<string | null> {
  const path = await transport.paths?.chooseNew(name);
  return path === null ? null : t('history-saved-as-path', { path: await write(path ?? null) });
}
