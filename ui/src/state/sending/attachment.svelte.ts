import { localProblem, toProblem } from '../../bridge/problem';
import type { LocalFile, Problem } from '../../bridge/protocol';
import type { FileSource } from '../../bridge/transport';
import { formatSize } from '../../format/quantity';
import { t } from '../../words/catalogue.svelte';

/** A file that is about to be sent. */
export class Attachment {
  /** Why the file cannot be sent. */
  problem = $state.raw<Problem | null>(null);
  /** Settles once the desk has looked at the file. It never rejects. */
  readonly located: Promise<void>;
  #file = $state.raw<LocalFile | null>(null);
  readonly #source: FileSource;

  constructor(source: FileSource, sizeLimit = Infinity) {
    this.#source = source;
    this.located = this.#locate(sizeLimit);
  }

  get name(): string {
    return this.#file?.name ?? this.#source.name;
  }

  get size(): number | null {
    return this.#file?.size ?? this.#source.size;
  }

  /** Undefined until the desk has a file that came with none. */
  get path(): string | undefined {
    return this.#file?.path ?? this.#source.path;
  }

  async #locate(sizeLimit: number): Promise<void> {
    const tooLarge = () => (this.size ?? 0) > sizeLimit;
    try {
      // Locating may copy the file, which is wasted on one already known to be too large.
      if (!tooLarge()) this.#file = await this.#source.locate();
    } catch (error) {
      this.problem = toProblem(error);
    }
    if (tooLarge()) {
      const advice = t('composer-this-file-is-over-limit', { sizeLimit: formatSize(sizeLimit) });
      this.problem = localProblem('attachment-too-large', advice);
    }
  }
}
