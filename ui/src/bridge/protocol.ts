// Generated from the Rust types by `cargo xtask types`. Do not edit.

/**
 * Something to do or to look up. `docs/api.md` gives the reply to each.
 */
export type Command = { "command": "session" } | { "command": "start-lab" } | { "command": "connect", profile: ProfileForm, } | { "command": "import-profile", octets: Array<number>, } | { "command": "sign-out" } | { "command": "save-settings", settings: Settings, } | { "command": "reconnect" } | { "command": "parties" } | { "command": "conversations", party: Party, } | { "command": "items", party: Party, conversation?: ConversationId | null, before?: ItemKey | null, limit?: number | null, } | { "command": "item", item: ItemKey, } | { "command": "outbox" } | { "command": "history", before?: ItemKey | null, limit?: number | null, } | { "command": "recipients", item: ItemKey, } | { "command": "reports", item: ItemKey, user: UserId, } | { "command": "send-text" } & TextOrder | { "command": "send-file" } & FileOrder | { "command": "answer-offer", item: ItemKey, decision: Decision, } | { "command": "mark-read", items: Array<ItemKey>, } | { "command": "retry", item: ItemKey, } | { "command": "cancel", item: ItemKey, } | { "command": "draft", party: Party, conversation?: ConversationId | null, } | { "command": "save-draft", party: Party, conversation?: ConversationId | null, text: string, } | { "command": "inspect-file", path: string, } | { "command": "thumbnail", item: ItemKey, };

export type Contact = { id: UserId, name: string, };

export type Conversation = { id: ConversationId, 
/**
 * The start of the first text, or the first file's name.
 */
title: string, last_at: string, unread: number, };

/**
 * Names a run of related messages (15.2.9).
 */
export type ConversationId = string;

export type Decision = "accept" | "reject" | "defer";

export type DeskView = { user: UserId, name: string, simulation: boolean, link: Link, groups: Array<GroupView>, 
/**
 * Everyone whom the profile names, apart from the user.
 */
contacts: Array<Contact>, limits: Limits, data_dir: string, };

/**
 * Something that has happened. What it tells of is already on disk.
 */
export type Event = { "event": "ready" } | { "event": "link", state: LinkState, reason: string | null, } | { "event": "sent", id: MessageId, } | { "event": "report", id: MessageId, from: UserId, status: Status, } | { "event": "summary", id: MessageId, recipients: Array<Outcome>, } | { "event": "message", id: MessageId, conversation: ConversationId, from: UserId | null, group: GroupId | null, text: string, priority: Priority, alias: UserId | null, 
/**
 * The recipient of a one-to-one text.
 */
to: UserId | null, reply_to: MessageId | null, time: string, item: ItemKey, } | { "event": "file-offer", id: MessageId, conversation: ConversationId, from: UserId | null, group: GroupId | null, name: string, size: number | null, mandatory: boolean, priority: Priority, item: ItemKey, } | { "event": "file-saved", id: MessageId, path: string, via: Via, repaired: number | null, } | { "event": "file-failed", id: MessageId, reason: string, } | { "event": "error", id: MessageId | null, code: string, message: string, sip_status: number | null, warning: number | null, } | { "event": "session-changed" } | { "event": "item", item: Item, } | { "event": "progress" } & Progress | { "event": "missed" };

export type FileInfo = { name: string, size: number | null, media_type: string | null, mandatory: boolean, hash: string | null, available_until: string | null, 
/**
 * Where the file is on this machine: the saved download, or the kept copy of what was sent.
 */
path: string | null, };

/**
 * A file to send. It finds its conversation as a text does.
 */
export type FileOrder = { to: Party, path: string, conversation?: ConversationId | null, reply_to?: MessageId | null, 
/**
 * Chosen members of the group; empty for all.
 */
only?: Array<UserId>, mandatory?: boolean, no_report?: boolean, 
/**
 * Seconds for which the file stays available. Without it, the network decides.
 */
available_for?: number | null, };

export type GroupForm = { id: string, name: string, members: Array<string>, };

/**
 * An MCData group ID.
 */
export type GroupId = string;

export type GroupView = { id: GroupId, name: string, members: Array<UserId>, 
/**
 * Absent until the server has said.
 */
affiliated: boolean | null, };

/**
 * A text or a file in a conversation.
 */
export type Item = { key: ItemKey, id: MessageId, party: Party, conversation: ConversationId, outgoing: boolean, sender: UserId | null, 
/**
 * When it arrived or was written.
 */
at: string, 
/**
 * When the server took it.
 */
sent_at: string | null, 
/**
 * The time on the sender's own clock, for what arrived.
 */
stated_at: string | null, reply_to: Quote | null, text: string | null, file: FileInfo | null, wanted: Wanted | null, 
/**
 * Sent to chosen members rather than to the whole group.
 */
chosen: boolean, state: ItemState, problem: Problem | null, unread: boolean, tally: Tally, 
/**
 * Who was signed in at the desk.
 */
account: UserId, };

/**
 * This desk's own number for a stored text or file. Later items have higher keys.
 */
export type ItemKey = number;

/**
 * Where an item stands. The first six are for outgoing items, and `received` is for a text.
 */
export type ItemState = "waiting" | "held" | "sending" | "sent" | "not-sent" | "cancelled" | "received" | "offered" | "deferred" | "downloading" | "saved" | "rejected" | "expired" | "failed";

/**
 * In octets.
 */
export type Limits = { file_size: number, text_size: number, };

export type Link = { state: LinkState, since: string, reason: Problem | null, };

export type LinkState = "connecting" | "up" | "down";

/**
 * A file on this machine that can be sent.
 */
export type LocalFile = { path: string, name: string, size: number, };

/**
 * Names one message or file offer (15.2.10).
 */
export type MessageId = string;

export type Outcome = { user: UserId, status: Status, };

/**
 * Whom a conversation is with.
 */
export type Party = { "kind": "group", "id": GroupId } | { "kind": "user", "id": UserId } | { "kind": "unknown" };

export type PartySummary = { party: Party, unread: number, last_at: string, };

export type Phase = "preparing" | "upload" | "download";

export type Priority = "normal";

/**
 * An error as a person meets it: a stable code, and a sentence that says what to do.
 */
export type Problem = { code: string, message: string, sip_status: number | null, warning: number | null, };

/**
 * A profile as typed. The token is never read back, and an empty one keeps the saved one.
 */
export type ProfileForm = { user: string, name: string, server: string, proxy: string, content_url: string, token: string, groups: Array<GroupForm>, };

export type Progress = { id: MessageId, 
/**
 * Absent while preparing.
 */
item: ItemKey | null, phase: Phase, done: number, total: number | null, 
/**
 * Octets a second.
 */
rate: number, seconds_left: number | null, };

/**
 * What a reply answers. Only `id` is known if this desk does not have that item.
 */
export type Quote = { id: MessageId, key: ItemKey | null, sender: UserId | null, excerpt: string | null, };

export type Recipient = { user: UserId, status: Status, expected: boolean, 
/**
 * When the report that set the status arrived. If it was `aggregated`, this means "no later than".
 */
reported_at: string | null, stated_at: string | null, aggregated: boolean, };

export type Reply = { "reply": "done" } | { "reply": "session", "value": Session } | { "reply": "parties", "value": Array<PartySummary> } | { "reply": "conversations", "value": Array<Conversation> } | { "reply": "items", "value": Array<Item> } | { "reply": "item", "value": Item } | { "reply": "recipients", "value": Array<Recipient> } | { "reply": "reports", "value": Array<Report> } | { "reply": "text", "value": string } | { "reply": "file", "value": LocalFile } | { "reply": "thumbnail", "value": string | null };

export type Report = { status: Status, arrived_at: string, 
/**
 * Absent when the news is the server's, not the recipient's.
 */
stated_at: string | null, aggregated: boolean, };

/**
 * All that a screen needs before it shows any item.
 */
export type Session = { version: string, settings: Settings, 
/**
 * Absent at first start and after signing out.
 */
desk: DeskView | null, saved_profile: ProfileForm | null, 
/**
 * The profile was given at start, so it cannot be changed or signed out of.
 */
fixed: boolean, 
/**
 * Standing warnings.
 */
notices: Array<Problem>, };

export type Settings = { theme: Theme, notifications: boolean, 
/**
 * The reports that the composer asks for with a text. The file leaves the key out for none.
 */
text_reports: Wanted | null, quick_texts: Array<string>, };

/**
 * How far one recipient has got with a text or a file, worst first.
 */
export type Status = "failed" | "rejected" | "expired" | "undelivered" | "no-report" | "deferred" | "accepted" | "delivered" | "read" | "downloaded";

/**
 * The expected recipients of an outgoing item, counted by status.
 */
export type Tally = { expected: number, counts: { [key in Status]?: number }, 
/**
 * Users who reported without being expected.
 */
others: number, };

/**
 * A text to send. With no `conversation`, a reply joins the one that it answers, and anything else starts one.
 */
export type TextOrder = { to: Party, text: string, conversation?: ConversationId | null, reply_to?: MessageId | null, wanted?: Wanted | null, };

export type Theme = "system" | "dark" | "light";

/**
 * A user's MCData ID.
 */
export type UserId = string;

/**
 * The way that a file travelled.
 */
export type Via = "http";

/**
 * The reports that a sender asked for.
 */
export type Wanted = "delivery" | "read" | "both" | "download";
