import { ask, tell, transport } from '../../bridge';
import { fileAt } from '../../bridge/file-at';
import type {
  AliasId,
  ConversationId,
  Item,
  KeptDraft,
  Party,
  Wanted,
} from '../../bridge/protocol';
import type { FileSource } from '../../bridge/transport';
import { textOf } from '../../format/protection';
import { eachOnce, isAddress, isGroupOrUnit, sameParty, SEVERAL, type Place } from '../party';
import { Action } from '../queries/action.svelte';
import { singleFlight } from '../queries/single-flight';
import { Attachment } from './attachment.svelte';
import { readChoices, writeChoices } from './choices';

const SAVE_EVERY_MS = 400;
const EXCERPT_LENGTH = 200;
/** What every pasted picture is called. */
const PASTED = 'image.png';

/** What the desk, rather than the draft, has the last word on. */
interface Circumstances {
  wanted: Wanted | null;
  alias: AliasId | null;
  offNetwork: boolean;
}

/** What is being written in one place, with all that says where and how it goes. It is stored whole. */
export class Draft {
  text = $state('');
  attachments = $state.raw<Attachment[]>([]);
  choices = $state(readChoices());
  readonly sending = new Action();

  #saved: string;
  #saveTimer: number | undefined;
  readonly #onchange: (draft: Draft) => void;

  constructor(
    readonly place: Place,
    readonly conversation: ConversationId | null,
    onchange: (draft: Draft) => void,
  ) {
    this.#onchange = onchange;
    this.#saved = JSON.stringify(this.kept);
  }

  get isBegun(): boolean {
    return this.text !== '' || this.attachments.length > 0;
  }

  get isUnsaved(): boolean {
    return JSON.stringify(this.kept) !== this.#saved;
  }

  /** The incident whose members get it. */
  get incident(): string | null {
    return this.place.kind === 'incident' && !this.choices.replyTo ? this.place.id : null;
  }

  /** The groups, units and roles that it names. A reply goes only to where its question came from. */
  get parties(): Party[] {
    const { replyTo, also } = this.choices;
    return replyTo ? [replyTo.party] : eachOnce([this.place, ...also].filter(isAddress));
  }

  /** The one group or unit that it goes to, or else `several`, as it is to a role. */
  get party(): Party {
    const [first, second] = this.parties;
    return isGroupOrUnit(first) && !second && !this.incident ? first : SEVERAL;
  }

  /** The members of its own group who alone get its files. */
  get only(): string[] | null {
    return this.attachments.length > 0 && this.party.kind === 'group' ? this.choices.only : null;
  }

  get kept(): KeptDraft {
    const { place, conversation, text } = this;
    return {
      party: isAddress(place) ? place : SEVERAL,
      incident: place.kind === 'incident' ? place.id : null,
      conversation,
      text,
      files: this.attachments.flatMap(({ path }) => path ?? []),
      choices: writeChoices(this.choices),
    };
  }

  restore({ text, files, choices }: KeptDraft, isSaved: boolean): void {
    this.text = text;
    this.attachments = files.map((path) => new Attachment(fileAt(path, transport.execute)));
    this.choices = readChoices(choices);
    this.#saved = isSaved ? JSON.stringify(this.kept) : '';
    void this.save();
  }

  /** Adds to the text, so that nothing half typed is lost. */
  append(text: string): void {
    this.text = this.text.trim() === '' ? text : `${this.text.trimEnd()} ${text}`;
  }

  /** A file takes the place of an earlier one of its name. The terms stay as they are. */
  attach(files: FileSource[], sizeLimit: number): void {
    const added = files.map((file) => new Attachment(file, sizeLimit));
    const stays = ({ name }: Attachment) =>
      name === PASTED || files.every((it) => it.name !== name);
    this.attachments = [...this.attachments.filter(stays), ...added];
    this.sending.problem = null;
    for (const { located } of added) void located.then(this.save);
  }

  detach(attachment: Attachment): void {
    this.attachments = this.attachments.filter((other) => other !== attachment);
  }

  answer(item: Item): void {
    const { id, party, conversation, sender } = item;
    const excerpt = Array.from(item.file?.name ?? textOf(item)).slice(0, EXCERPT_LENGTH);
    this.choices.replyTo = { id, party, conversation, sender, excerpt: excerpt.join('') };
  }

  /** Becomes a text that was not sent, just as it was meant to go. `members` get it in any case. */
  takeBack(item: Item, members: Party[]): void {
    const { party, conversation, reply_to: quote, deadline } = item;
    this.text = item.text ?? '';
    this.choices = {
      ...readChoices(),
      also: item.audience
        .map((it) => it.party)
        .filter((it) => !members.some((member) => sameParty(member, it))),
      replyTo: quote && { ...quote, party, conversation },
      thread: party.kind === 'several' ? undefined : conversation,
      role: item.alias,
      priority: item.priority,
      wanted: item.wanted,
      needsReply: item.needs_reply,
      replyDeadline: deadline?.seconds ?? null,
      replyChases: deadline?.chases_left ?? 0,
    };
  }

  /** Typing does not put it off. */
  saveSoon(): void {
    this.#saveTimer ??= window.setTimeout(() => void this.save(), SAVE_EVERY_MS);
  }

  readonly save = singleFlight(async () => {
    clearTimeout(this.#saveTimer);
    this.#saveTimer = undefined;
    this.#onchange(this);
    if (!this.isUnsaved) return;
    const draft = this.kept;
    const whole = JSON.stringify(draft);
    // After a failure the draft is still on screen, and the next keystroke or blur tries again.
    await tell({ command: 'keep-draft', draft }).then(
      () => (this.#saved = whole),
      () => undefined,
    );
  });

  /**
   * Sends each file, then the text, as the draft stands now. Each part leaves the draft only once
   * the desk has it. Returns the items sent.
   */
  async send({ wanted, alias, offNetwork }: Circumstances): Promise<Item[]> {
    const { attachments, text, incident, only } = this;
    const [to, ...also] = this.parties;
    const chosen = $state.snapshot(this.choices);
    const isToOne = this.party.kind !== 'several';
    const thread = chosen.replyTo?.conversation ?? this.conversation ?? chosen.thread;
    const address = {
      to,
      also,
      incident,
      conversation: isToOne ? thread : null,
      reply_to: chosen.replyTo?.id,
      priority: chosen.priority,
      alias,
    };
    const due = (isAwaited: boolean, deadline: number | null, chases: number) =>
      isAwaited && deadline !== null ? { deadline, chases } : {};
    const fileTerms = {
      only: only ?? [],
      mandatory: chosen.mandatory,
      no_report: !chosen.reports,
      available_for: chosen.availableFor,
      ...(!offNetwork && { via: chosen.via, requested_priority: chosen.requestedPriority }),
      ...due(chosen.reports, chosen.deadline, chosen.chases),
    };
    const textTerms = {
      wanted: chosen.needsReply ? null : wanted,
      needs_reply: chosen.needsReply,
      ...due(chosen.needsReply, chosen.replyDeadline, chosen.replyChases),
    };
    const sent: Item[] = [];

    await this.sending.run(async () => {
      await Promise.all(attachments.map(({ located }) => located));
      // A file's own row says what is wrong with it.
      if (attachments.some(({ problem }) => problem)) return;
      for (const attachment of attachments) {
        const { path } = attachment;
        const item = await ask({ command: 'send-file', ...address, ...fileTerms, path });
        sent.push(item);
        if (isToOne) address.conversation = this.choices.thread = item.conversation;
        this.detach(attachment);
        await this.save();
      }
      if (text.trim() !== '') {
        sent.push(await ask({ command: 'send-text', ...address, ...textTerms, text: text.trim() }));
      }
      // Whatever was typed or attached meanwhile begins the next message, to the same people.
      if (this.text.startsWith(text)) this.text = this.text.slice(text.length);
      const usual = readChoices();
      this.choices = this.isBegun
        ? { ...this.choices, priority: usual.priority, wanted: usual.wanted, needsReply: false }
        : usual;
      if (this.isBegun && isToOne) this.choices.thread = sent[0]?.conversation;
    });
    void this.save();
    return sent;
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
}
