import { localProblem, toProblem } from '../../bridge/problem';
import type { FileOrder, LocalFile, Problem, UserId, Via } from '../../bridge/protocol';
import type { FileSource } from '../../bridge/transport';
import { formatSize } from '../../format/quantity';
import { t } from '../../words/catalogue.svelte';

type Terms = Omit<FileOrder, 'to' | 'conversation' | 'reply_to' | 'priority' | 'alias'>;

/** A file in the composer, and the terms on which it will be offered. */
export class Attachment {
  /** Null for the whole group. */
  only = $state.raw<UserId[] | null>(null);
  mandatory = $state(false);
  reports = $state(true);
  /** In seconds. Null leaves it to the network. */
  availableFor = $state<number | null>(null);
  /** Null leaves it to the desk. */
  via = $state<Via | null>(null);
  requestedPriority = $state<number | null>(null);
  /** In seconds from the sending. It needs reports. */
  deadline = $state<number | null>(null);
  chases = $state(0);
  /** Why the file cannot be sent. */
  problem = $state.raw<Problem | null>(null);
  #file = $state.raw<LocalFile | null>(null);
  readonly #source: FileSource;

  constructor(source: FileSource, sizeLimit: number) {
    this.#source = source;
    void this.#locate(sizeLimit);
  }

  get name(): string {
    return this.#file?.name ?? this.#source.name;
  }

  get size(): number | null {
    return this.#file?.size ?? this.#source.size;
  }

  /** Null until the file is fit to send. */
  get terms(): Terms | null {
    if (!this.#file || this.problem) return null;
    const deadline = this.reports ? this.deadline : null;
    return {
      path: this.#file.path,
      only: this.only ?? [],
      mandatory: this.mandatory,
      no_report: !this.reports,
      available_for: this.availableFor,
      via: this.via,
      requested_priority: this.requestedPriority,
      deadline,
      chases: deadline === null ? 0 : this.chases,
    };
  }

  /** A desk that is opened anew drops its copy of a pasted or uploaded file, and may have another limit. */
  locateAgain(sizeLimit: number): void {
    this.#file = null;
    this.problem = null;
    void this.#locate(sizeLimit);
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
