import { ask, tell } from '../../bridge';
import { localProblem, toProblem } from '../../bridge/problem';
import type { AliasId, ConversationId, Item, Party, Priority, Wanted } from '../../bridge/protocol';
import type { FileSource } from '../../bridge/transport';
import { t } from '../../words/catalogue.svelte';
import { Action } from '../queries/action.svelte';
import { Attachment } from './attachment.svelte';
import { singleFlight } from '../queries/single-flight';

const SAVE_AFTER_MS = 400;

const oneFileOnly = () => localProblem('one-file-only', t('composer-files-go-one-at-time'));

/** Overrides what was chosen for a file before the desk went off-network. */
const NO_SERVER_TERMS = { via: null, requested_priority: null };

/** What is being written in one conversation. The desk keeps the text across restarts. */
export class Draft {
  replyTo = $state.raw<Item | null>(null);
  attachment = $state.raw<Attachment | null>(null);
  /** Undefined follows the setting. */
  wanted = $state<Wanted | null>();
  /** For one message only. */
  priority = $state<Priority>('normal');
  readonly sending = new Action();

  #text = $state('');
  #unsaved = false;
  #saveTimer: number | undefined;

  constructor(
    readonly party: Party,
    readonly conversation: ConversationId | null,
  ) {
    void this.#restore();
  }

  get text(): string {
    return this.#text;
  }

  set text(text: string) {
    this.#text = text;
    this.#unsaved = true;
    clearTimeout(this.#saveTimer);
    this.#saveTimer = window.setTimeout(() => void this.save(), SAVE_AFTER_MS);
  }

  /** Adds to the text, so that nothing half typed is lost. */
  append(text: string): void {
    this.text = this.#text.trim() === '' ? text : `${this.#text.trimEnd()} ${text}`;
  }

  attach([file, ...others]: FileSource[], sizeLimit: number): void {
    if (!file) return;
    this.attachment = new Attachment(file, sizeLimit);
    this.sending.problem = others.length > 0 ? oneFileOnly() : null;
  }

  readonly save = singleFlight(async () => {
    if (!this.#unsaved) return;
    this.#unsaved = false;
    const { party, conversation, text } = this;
    // The text is still on screen, and the next keystroke or blur tries again.
    await tell({ command: 'save-draft', party, conversation, text }).catch(() => {
      this.#unsaved = true;
    });
  });

  /**
   * Sends the file, then the text, into `conversation` or a new one. Each part leaves the draft
   * only once the desk has it. Returns the first item sent, if any was.
   */
  async send(
    conversation: ConversationId | null,
    wanted: Wanted | null,
    alias: AliasId | null,
    offNetwork: boolean,
  ): Promise<Item | null> {
    const { attachment, text } = this;
    const terms = attachment?.terms;
    const address = {
      to: this.party,
      conversation: this.replyTo?.conversation ?? conversation,
      reply_to: this.replyTo?.id ?? null,
      priority: this.priority,
      alias,
    };
    const sent: Item[] = [];

    await this.sending.run(async () => {
      if (terms) {
        const way = offNetwork ? NO_SERVER_TERMS : {};
        const item = await ask({ command: 'send-file', ...address, ...terms, ...way });
        sent.push(item);
        address.conversation = item.conversation;
        if (this.attachment === attachment) this.attachment = null;
      }
      if (text.trim() !== '') {
        sent.push(await ask({ command: 'send-text', ...address, text: text.trim(), wanted }));
        // Whatever was typed while the desk answered begins the next message.
        if (this.#text.startsWith(text)) this.text = this.#text.slice(text.length);
        void this.save();
      }
      this.replyTo = null;
      this.wanted = undefined;
      this.priority = 'normal';
    });
    return sent[0] ?? null;
  }

  /** Sends an enhanced status, and leaves what is being written as it is. */
  sendStatus(
    status: number,
    conversation: ConversationId | null,
    alias: AliasId | null,
  ): Promise<void> {
    const order = { to: this.party, text: '', status, conversation, alias };
    return this.sending.run(() => tell({ command: 'send-text', ...order }));
  }

  async #restore(): Promise<void> {
    const { party, conversation } = this;
    try {
      const saved = await ask({ command: 'draft', party, conversation });
      if (this.#saveTimer === undefined) this.#text = saved;
    } catch (error) {
      this.sending.problem = toProblem(error);
    }
  }
}
