// Generated from the Rust types by `cargo xtask types`. Do not edit.

/** The reply to each command that has more to say than `done`. */
export type ReplyTo = {
  'session': 'session',
  'start-lab': 'session',
  'connect': 'session',
  'import-profile': 'session',
  'join': 'session',
  'check': 'session',
  'sign-in': 'session',
  'dismiss-check': 'session',
  'save-habit': 'session',
  'set-sip-password': 'session',
  'use-profile': 'session',
  'sign-out': 'session',
  'log-off': 'session',
  'save-settings': 'session',
  'change-settings': 'session',
  'set-off-network': 'session',
  'restore': 'session',
  'review': 'session',
  'parties': 'parties',
  'conversations': 'conversations',
  'items': 'items',
  'inbox': 'items',
  'incident-items': 'items',
  'outbox': 'items',
  'history': 'items',
  'deferred-list': 'items',
  'overdue': 'items',
  'lately-released': 'items',
  'item': 'item',
  'send-text': 'item',
  'send-file': 'item',
  'audiences': 'audiences',
  'incidents': 'incidents',
  'incident': 'incident',
  'play-incident': 'incident',
  'open-incident': 'incident-change',
  'change-incident': 'incident-change',
  'drafts': 'drafts',
  'file-route': 'file-route',
  'recipients': 'recipients',
  'reports': 'reports',
  'release-log': 'releases',
  'draft': 'text',
  'backup': 'text',
  'read-map': 'text',
  'identify-document': 'text',
  'inspect-file': 'file',
  'export': 'file',
  'incident-report': 'file',
  'export-trace': 'file',
  'diagnostics': 'file',
  'export-suite': 'file',
  'thumbnail': 'thumbnail',
  'emergencies': 'emergencies',
  'emergency-log': 'log',
  'units': 'units',
  'roster': 'roster',
  'locate': 'locating',
  'nearest': 'nearest',
  'city': 'city',
  'lab-units': 'lab-units',
  'find': 'found',
  'spread': 'spread',
  'unit-record': 'unit-record',
  'overview': 'overview',
  'episodes': 'episodes',
  'inquiry': 'inquiry',
  'story': 'story',
  'compliance': 'compliance',
  'evidence': 'evidence',
  'verify-evidence': 'evidence-check',
  'holds': 'holds',
  'remove-hold': 'holds',
  'add-hold': 'warnings',
  'names': 'names',
  'verify': 'verification',
  'archive-status': 'archive-status',
  'fill-in': 'count',
  'faults': 'faults',
  'broadcast': 'broadcast',
  'keys': 'keys',
  'trace': 'trace',
  'trace-message': 'decoded',
  'decode': 'decoding',
  'suite': 'suite',
  'run-suite': 'suite',
};

export type AboutItem = { item: ItemKey, 
/**
 * As in a filter.
 */
as_of?: string | null, scope?: Scope, };

export type Absence = { since: string, 
/**
 * Otherwise it may have begun earlier.
 */
is_exact: boolean, };

export type Act = "raised" | "moved" | "refused" | "acknowledged" | "cancel-requested" | "cancel-refused" | "cancelled" | "unknown-cancelled" | "closed" | "own-emergency-began" | "own-emergency-ended" | "link-lost" | "link-acknowledged" | "link-restored";

/**
 * What a simulated unit is made to do. With no group, a text or a session is for whoever steers.
 */
export type Action = { "action": "raise-alert", group: GroupId, } | { "action": "raise-ad-hoc-alert", 
/**
 * What has happened
 */
information: string | null, } | { "action": "cancel-alert", group: GroupId, } | { "action": "raise-direct-alert", group: GroupId, } | { "action": "cancel-direct-alert", group: GroupId, } | { "action": "send-ad-hoc", text: string, } | { "action": "move-to", latitude: number, longitude: number, } | { "action": "send-text", group: GroupId | null, text: string, priority: Priority, } | { "action": "reply", text: string, } | { "action": "send-photo", group: GroupId, priority: Priority, } | { "action": "send-direct", group: GroupId | null, text: string | null, } | { "action": "send-status", group: GroupId, status: number, } | { "action": "send-position", group: GroupId, } | { "action": "send-recording", group: GroupId, 
/**
 * Send it over the media plane, which takes 40 seconds, rather than by HTTP
 */
via: LabPath, } | { "action": "start-session", group: GroupId | null, } | { "action": "congest", answer: Congestion | null, } | { "action": "release", 
/**
 * Warn it first
 */
warn: boolean, } | { "action": "go-offline" } | { "action": "come-online" } | { "action": "drop-link" } | { "action": "revoke-sign-in" };

/**
 * An alert to whoever meets some criteria, in a group that the network makes for it (16.2A).
 */
export type AdHoc = { criteria: string | null, 
/**
 * What has happened, in the caller's words.
 */
information: string | null, };

export type AdHocName = { id: GroupId, name: string, };

export type Addressee = { party: Party, conversation: ConversationId, 
/**
 * Why it did not go there.
 */
refusal: Problem | null, };

export type Affiliation = "unknown" | "affiliating" | "affiliated" | "deaffiliating" | "refused" | "left";

/**
 * Something that needs the dispatcher: a row of the emergency strip.
 */
export type Alarm = { id: AlarmId, kind: AlarmKind, priority: Priority, state: AlarmState, group: GroupId | null, 
/**
 * Who raised it, if that is known.
 */
user: UserId | null, 
/**
 * Raised by the user who is signed in.
 */
own: boolean, alias: AliasId | null, organisation: string | null, position: Position | null, 
/**
 * Its group is then one that the network made for it.
 */
ad_hoc: AdHoc | null, item: ItemKey | null, raised_at: string, acknowledged_at: string | null, acknowledged_by: UserId | null, cancelled_at: string | null, cancelled_by: UserId | null, 
/**
 * Set from when the desk could not hear its group, or the server took the user's alert, until the server says
 * that it stands.
 */
unconfirmed_since: string | null, 
/**
 * What raised it could not be opened or verified, so any of it may be false.
 */
unverified: boolean, 
/**
 * Its item came from the message store. `raised_at` is when that was sent.
 */
recovered: boolean, 
/**
 * It travels with no server, so nothing vouches for its sender. Once it is unconfirmed, contact is lost.
 */
off_network: boolean, problem: Problem | null, };

/**
 * Names one alarm at a desk. It is never sent.
 */
export type AlarmId = string;

export type AlarmKind = "alert" | "group" | "item";

/**
 * For one's own alert these are the states of MDEA (TS 24.282 annex G.4), and for a group those of MDEG and MDIG.
 */
export type AlarmState = "raising" | "active" | "cancelling" | "cancelled" | "refused";

/**
 * A functional alias: a role that a user can take on (clause 22).
 */
export type AliasId = string;

export type AliasView = { id: AliasId, name: string, 
/**
 * The desk activates it at each sign-in.
 */
wanted: boolean, 
/**
 * The server's word.
 */
active: boolean, };

/**
 * The program that is given an application's payloads.
 */
export type Application = { 
/**
 * A number up to 255, or a name.
 */
id: string, program: string, arguments: Array<string>, };

/**
 * How the copying to the shared archive stands.
 */
export type ArchiveStatus = { 
/**
 * The trail's entries that are not known to be there.
 */
waiting: number, encrypted: boolean | null, 
/**
 * When the archive last had everything.
 */
copied_at: string | null, problem: Problem | null, };

/**
 * A message as a ladder diagram shows it.
 */
export type Arrow = { number: number, at: string, protocol: Protocol, carrier: Carrier, 
/**
 * The names of two lifelines.
 */
from: string, to: string, from_address: string, to_address: string, 
/**
 * The method, or the status.
 */
title: string, 
/**
 * What it carries.
 */
summary: string, 
/**
 * It is a refusal, is broken, or never came.
 */
trouble: boolean, length: number, 
/**
 * What was left out of it.
 */
remark: string | null, };

export type Audience = { 
/**
 * Absent for one that is only recent.
 */
name: string | null, parties: Array<Party>, };

export type BearerChange = "lose" | "suspend" | "restore" | "move" | "cancel" | "announce";

/**
 * When a bearer goes on the air.
 */
export type BearerStart = "pre-established" | "not-found" | "located";

export type BearerState = "unannounced" | "waiting" | "on-air" | "suspending" | "lost";

/**
 * Which group files are broadcast.
 */
export type BroadcastMethod = "off" | "flute" | "mb2" | "both";

export type BroadcastOrder = { "order": "show" } | { "order": "method", method: BroadcastMethod, } | { "order": "loss", loss: number, } | { "order": "bearer", change: BearerChange, 
/**
 * Only to the one in this area, such as SAI-101
 */
area?: string | null, };

export type Carrier = "udp" | "tcp" | "tls" | "sctp";

export type CaseFailure = { line: number, step: string, expected: string, got: Array<string>, 
/**
 * What a lab has refused, held back or left out during the case, and why.
 */
decisions: Array<string>, };

/**
 * One case of a scenario file, and what came of it.
 */
export type CaseReport = { name: string, file: string, line: number, clause: string | null, 
/**
 * The extension that it tries, which a standard server need not have.
 */
extension: string | null, 
/**
 * Its lines, as they are written.
 */
steps: Array<string>, state: CaseState, seconds: number, 
/**
 * The lab's fault that was on throughout.
 */
fault: string | null, 
/**
 * Why it was skipped, or not run.
 */
reason: string | null, failure: CaseFailure | null, };

export type CaseState = "not-run" | "waiting" | "passed" | "failed" | "skipped";

export type CheckStep = "name" | "connection" | "certificate" | "sign-in" | "configuration" | "keys" | "registration" | "authorisation" | "affiliation" | "upload" | "delivery";

/**
 * A step-by-step attempt to connect.
 */
export type Checkup = { network: string, running: boolean, 
/**
 * Set while it waits for the browser.
 */
sign_in_url: string | null, 
/**
 * Every step, in order.
 */
steps: Array<StepReport>, 
/**
 * The server delivers only with this, which the profile lacks.
 */
habit: ProfileHabit | null, };

export type City = { ways: Array<Way>, };

/**
 * Something to do or to look up. `docs/replies.md` gives the reply to each.
 */
export type Command = { "command": "session" } | { "command": "start-lab", 
/**
 * Its XML and all its groups are protected.
 */
protected?: boolean | null, } | { "command": "connect", profile: ProfileForm, name?: string | null, } | { "command": "import-profile", octets: Array<number>, name?: string | null, } | { "command": "join", network: JoinForm, name?: string | null, } | { "command": "check" } | { "command": "sign-in" } | { "command": "dismiss-check" } | { "command": "save-habit" } | { "command": "set-sip-password", password: string, } | { "command": "use-profile", name?: string | null, } | { "command": "sign-out" } | { "command": "log-off" } | { "command": "set-affiliation", group: GroupId, wanted: boolean, } | { "command": "save-settings", settings: Settings, } | { "command": "change-settings", changes: Partial<Omit<Settings, 'receiving'>> & { receiving?: Partial<ReceivingPolicy> }, } | { "command": "reconnect" } | { "command": "set-off-network", on: boolean, } | { "command": "parties" } | { "command": "conversations", party: Party, } | { "command": "items", party: Party, conversation?: ConversationId | null, before?: ItemKey | null, limit?: number | null, } | { "command": "item" } & AboutItem | { "command": "inbox", before?: ItemKey | null, limit?: number | null, } | { "command": "audiences" } | { "command": "save-audience", name: string, parties: Array<Party>, } | { "command": "remove-audience", name: string, } | { "command": "incidents", scope?: Scope, } | { "command": "incident", incident: string, } | { "command": "incident-items", incident: string, before?: ItemKey | null, limit?: number | null, } | { "command": "open-incident" } & IncidentOrder | { "command": "change-incident", incident: string, act: IncidentAct, } | { "command": "outbox" } | { "command": "history", before?: ItemKey | null, limit?: number | null, } | { "command": "recipients" } & AboutItem | { "command": "reports", item: ItemKey, user: UserId, as_of?: string | null, scope?: Scope, } | { "command": "send-text" } & TextOrder | { "command": "send-file" } & FileOrder | { "command": "file-route" } & RouteQuestion | { "command": "answer-offer", item: ItemKey, decision: Decision, } | { "command": "mark-read", items: Array<ItemKey>, } | { "command": "retry", item: ItemKey, } | { "command": "cancel", item: ItemKey, } | { "command": "release", item: ItemKey, warn?: boolean, reason?: string | null, } | { "command": "extend", item: ItemKey, } | { "command": "decide-extension", item: ItemKey, grant: boolean, } | { "command": "release-log" } & AboutItem | { "command": "deferred-list" } | { "command": "start-session", party: Party, priority?: Priority, alias?: AliasId | null, } | { "command": "end-session", party: Party, } | { "command": "set-session-priority", party: Party, priority: Priority, } | { "command": "set-transfer-priority", item: ItemKey, priority: Priority, } | { "command": "draft", party: Party, conversation?: ConversationId | null, } | { "command": "save-draft", party: Party, conversation?: ConversationId | null, text: string, } | { "command": "drafts" } | { "command": "keep-draft", draft: KeptDraft, } | { "command": "inspect-file", path: string, } | { "command": "thumbnail", item: ItemKey, } | { "command": "find" } & Listing<ItemKey> | { "command": "spread" } & AboutItem | { "command": "unit-record", user: UserId, filter: Filter, scope?: Scope, } | { "command": "overview", filter: Filter, 
/**
 * Lists every unit that was sent a file, rather than the 20 that lack most.
 */
every_unit?: boolean, scope?: Scope, } | { "command": "episodes" } & Listing<number> | { "command": "names", scope?: Scope, } | { "command": "export", filter: Filter, view: View, format: ExportFormat, path?: string | null, scope?: Scope, } | { "command": "incident-report" } & Writing | { "command": "inquiry" } & Question | { "command": "story" } & Question | { "command": "compliance" } & Question | { "command": "identify-document", path: string, } | { "command": "evidence" } & Writing | { "command": "verify-evidence", path: string, 
/**
 * The fingerprint of the key that must have signed it.
 */
key?: string | null, } | { "command": "holds" } | { "command": "add-hold", name: string, filter: Filter, } | { "command": "remove-hold", name: string, } | { "command": "verify", head?: string | null, } | { "command": "backup", path?: string | null, } | { "command": "restore", path: string, } | { "command": "review", path?: string | null, archive_url?: string | null, } | { "command": "archive-status" } | { "command": "send-again", item: ItemKey, include_rejected?: boolean, } | { "command": "set-deadline", item: ItemKey, seconds?: number | null, chases?: number, } | { "command": "overdue" } | { "command": "lately-released" } | { "command": "fill-in", item?: ItemKey | null, } | { "command": "emergencies" } | { "command": "emergency-log", before?: number | null, limit?: number | null, } | { "command": "raise-alert", group: GroupId, alias?: AliasId | null, } | { "command": "acknowledge", alarm: AlarmId, } | { "command": "acknowledge-link" } | { "command": "cancel-alarm", alarm: AlarmId, 
/**
 * As the user saw it. If it is another by now, nothing is cancelled.
 */
priority?: Priority, } | { "command": "close-alarm", alarm: AlarmId, verdict: Verdict, note: string, } | { "command": "end-own-emergency" } | { "command": "set-alias", alias: AliasId, active: boolean, 
/**
 * From whoever holds it, if the network allows only so many holders.
 */
take_over?: boolean, } | { "command": "units" } | { "command": "roster" } | { "command": "locate", parties?: Array<Party>, } | { "command": "nearest", alarm: AlarmId, } | { "command": "move-user", group: GroupId, user: UserId, wanted: boolean, ask?: boolean, } | { "command": "city" } | { "command": "read-map", offset: number, length: number, } | { "command": "lab-units" } | { "command": "play-incident", 
/**
 * Between its steps. Four seconds by default.
 */
pause_ms?: number | null, } | { "command": "steer", user: UserId, action: Action, } | { "command": "faults", order: FaultOrder, } | { "command": "broadcast", order: BroadcastOrder, } | { "command": "keys", order: KeyOrder, } | { "command": "trace", filter: TraceFilter, 
/**
 * Only messages with a higher number.
 */
after?: number | null, limit?: number | null, case?: number | null, } | { "command": "trace-message", number: number, case?: number | null, } | { "command": "export-trace", filter: TraceFilter, format: TraceFormat, path?: string | null, case?: number | null, } | { "command": "clear-trace" } | { "command": "diagnostics", path?: string | null, } | { "command": "decode", text: string, } | { "command": "suite" } | { "command": "run-suite", cases?: Array<number>, fault?: Fault | null, } | { "command": "stop-suite" } | { "command": "export-suite", path?: string | null, };

export type Compliance = { within_seconds: number, 
/**
 * A unit has a row in each of its groups, and each counts all of its files. By group, then by unit.
 */
units: Array<UnitCompliance>, 
/**
 * The sums of those rows.
 */
groups: Array<GroupCompliance>, };

/**
 * What a congested server does with a request that has no priority.
 */
export type Congestion = "reject" | "queue" | "withhold";

export type Contact = { id: UserId, name: string, denied: { [key in Right]?: string }, };

export type Conversation = { id: ConversationId, 
/**
 * The start of the first text, or the first file's name.
 */
title: string, last_at: string, unread: number, };

/**
 * Names a run of related messages (15.2.9).
 */
export type ConversationId = string;

export type DayTotals = { 
/**
 * Such as 2026-12-21.
 */
day: string, totals: Totals, };

export type Deadline = { 
/**
 * Absent until it is sent.
 */
at: string | null, seconds: number, 
/**
 * How many more times the desk sends it again by itself.
 */
chases_left: number, 
/**
 * It has passed with someone still awaited, and no chase left.
 */
is_missed: boolean, };

export type Decision = "accept" | "reject" | "defer";

export type Decoded = { 
/**
 * Where and when it travelled, if that is known.
 */
arrow: Arrow | null, 
/**
 * Such as `sds-notification`, or with no binary message `sip-request`.
 */
type: string, time: string | null, conversation: ConversationId | null, id: MessageId | null, 
/**
 * What a notification says, in the words of a recipient's status.
 */
status: string | null, text: string | null, 
/**
 * A bare binary message has none.
 */
protocol: Protocol | null, title: string, summary: string, fields: Array<Field>, flaws: Array<Flaw>, 
/**
 * Where rsip reads a SIP message differently, as other stacks may.
 */
differences: Array<string>, hex: string, };

export type Decoding = { messages: Array<Decoded>, findings: Findings, };

export type DeskView = { user: UserId, name: string, simulation: boolean, link: Link, groups: Array<GroupView>, 
/**
 * Everyone whom the profile names, apart from the user.
 */
contacts: Array<Contact>, 
/**
 * Towards one user.
 */
limits: Limits, data_dir: string, 
/**
 * Without them, a priority text or file changes no group's state.
 */
extensions: boolean, aliases: Array<AliasView>, statuses: Array<StatusValue>, 
/**
 * The network is a lab that can be steered.
 */
steerable: boolean, position: Position | null, sessions: Array<TextSession>, 
/**
 * Towards a user who is not a contact.
 */
denied: { [key in Right]?: string }, 
/**
 * By browser, rather than with a fixed token.
 */
signs_in: boolean, 
/**
 * The one in use, or last tried.
 */
proxy: string, encrypted: boolean, 
/**
 * A broadcast bearer is being received.
 */
hears_broadcast: boolean, 
/**
 * Set while the desk works with no server. `link` then says whether it is listening.
 */
off_network: OffNetwork | null, 
/**
 * Empty if the network has no key server.
 */
keys: Array<KeyView>, 
/**
 * They will be there after a restart, which takes a keyring.
 */
keys_stored: boolean, 
/**
 * What is sent to one user is encrypted from end to end.
 */
protects_one_to_one: boolean, };

export type Direction = "sent" | "received";

/**
 * Everything that needs the dispatcher now.
 */
export type Emergencies = { 
/**
 * All that are not closed: unacknowledged first, then by priority, then oldest.
 */
alarms: Array<Alarm>, 
/**
 * Everything that the user sends is an emergency.
 */
own_emergency: boolean, 
/**
 * The link is lost, and nobody has acknowledged that.
 */
link_alarm: boolean, requests: Array<PriorityRequest>, 
/**
 * What should be sounding.
 */
sound: Sound | null, };

export type Episode = { key: number, kind: AlarmKind | null, priority: Priority | null, group: GroupId | null, 
/**
 * Who raised it.
 */
user: UserId | null, raised_at: string, acknowledged: Step | null, cancelled: Step | null, closed: Step | null, verdict: Verdict | null, 
/**
 * Given on closing.
 */
note: string | null, 
/**
 * How many heard it. Each step is the first that any of them took.
 */
desks: number, };

/**
 * Something that has happened. What it tells of is already on disk, unless it is an emergency.
 */
export type Event = { "event": "ready" } | { "event": "link", state: LinkState, reason: string | null, } | { "event": "sent", id: MessageId, } | { "event": "report", id: MessageId, from: UserId, status: Status, } | { "event": "reply", id: MessageId, from: UserId, text: string, } | { "event": "summary", id: MessageId, recipients: Array<Outcome>, } | { "event": "message", id: MessageId, conversation: ConversationId, from: UserId | null, group: GroupId | null, text: string, priority: Priority, alias: AliasId | null, 
/**
 * An enhanced status, whose words are then the text.
 */
status: number | null, 
/**
 * The recipient of a one-to-one text.
 */
to: UserId | null, 
/**
 * Of a text that this desk sent to several.
 */
audience?: Array<Party>, reply_to: MessageId | null, time: string, item: ItemKey, 
/**
 * Its sender is then not authenticated.
 */
off_network: boolean, 
/**
 * It was encrypted from end to end.
 */
protected: boolean, 
/**
 * It was fetched from the message store. `time` is then its sender's.
 */
recovered: boolean, 
/**
 * It came in clear, and should not have.
 */
exposed?: boolean, } | { "event": "unreadable", id: MessageId, from: UserId | null, group: GroupId | null, reason: string, priority: Priority, item: ItemKey, } | { "event": "file-offer", id: MessageId, conversation: ConversationId, from: UserId | null, group: GroupId | null, name: string, size: number | null, mandatory: boolean, time: string, priority: Priority, alias: AliasId | null, item: ItemKey, off_network: boolean, 
/**
 * Null until the file has been fetched, on a network that has keys.
 */
protected: boolean | null, recovered: boolean, } | { "event": "file-saved", id: MessageId, path: string, via: Via, repaired: number | null, protected: boolean, exposed?: boolean, } | { "event": "file-failed", id: MessageId, reason: string, } | { "event": "release-intent", id: MessageId, reason: string | null, by: UserId | null, } | { "event": "extension-request", id: MessageId, remaining: number | null, } | { "event": "extension", id: MessageId, granted: boolean, } | { "event": "released", id: MessageId, reason: string | null, by: UserId | null, } | { "event": "holdup", id: MessageId, kind: HoldupKind, retry_at: string | null, } | { "event": "deadline", id: MessageId, missing: Array<UserId>, sends_again: boolean, } | { "event": "session", party: Party, open: boolean, priority: Priority, by: UserId | null, reason: string | null, } | { "event": "alert", group: GroupId | null, user: UserId | null, active: boolean, latitude: number | null, longitude: number | null, alias: AliasId | null, ad_hoc?: AdHoc, 
/**
 * It could not be opened or verified, so any of this may be false.
 */
unverified?: boolean, 
/**
 * It came with no server, so its sender is not authenticated.
 */
off_network?: boolean, } | { "event": "group-state", group: GroupId, state: Priority, } | { "event": "payload", id: MessageId, from: UserId | null, group: GroupId | null, application: string, size: number, metadata: string | null, handled: boolean, protected: boolean, exposed?: boolean, } | { "event": "nearby", user: UserId, name: string | null, present: boolean, } | { "event": "presence", group: GroupId, user: UserId, signed_in: boolean, 
/**
 * It was there when the desk began to watch.
 */
initial?: boolean, } | { "event": "position", user: UserId, latitude: number | null, longitude: number | null, measured_at: string | null, fault: PositionFault | null, } | { "event": "error", id: MessageId | null, code: string, message: string, sip_status: number | null, warning: number | null, } | { "event": "session-changed" } | { "event": "item", item: Item, } | { "event": "progress" } & Progress | { "event": "alarm", alarm: Alarm, } | { "event": "emergencies-changed" } | { "event": "units-changed" } | { "event": "incidents-changed" } | { "event": "suite-changed" } | { "event": "missed" };

/**
 * A package of evidence that has been written.
 */
export type Evidence = { path: string, 
/**
 * The fingerprint of the key that signed it.
 */
key: string, 
/**
 * The package states them too.
 */
warnings: Array<Problem>, 
/**
 * Those in the units' stories. They may be on any subject, so someone should read them before it is handed over.
 */
direct_messages: number, };

export type EvidenceCheck = { 
/**
 * The fingerprint of the key, if the signature holds.
 */
key: string | null, 
/**
 * Those that are as they were signed.
 */
files: number, 
/**
 * Empty if all is intact.
 */
findings: Array<Finding>, };

export type ExportFormat = "csv" | "xlsx" | "json";

export type Fault = { "fault": "refuse", 
/**
 * The SIP status, from 400 to 699
 */
status: number, 
/**
 * The MCData warning, such as 200
 */
warning: number | null, 
/**
 * Refuse this method alone: MESSAGE, INVITE, REGISTER, PUBLISH or SUBSCRIBE
 */
method: string | null, } | { "fault": "delay", milliseconds: number, } | { "fault": "drop" } | { "fault": "repeat" } | { "fault": "reorder" } | { "fault": "cut-download", 
/**
 * After so many octets of each answer
 */
octets: number, } | { "fault": "congest", answer: Congestion, } | { "fault": "warn-of-release" } | { "fault": "restart", 
/**
 * Not now, but in place of answering the next MESSAGE
 */
later: boolean, } | { "fault": "aggregate", 
/**
 * For how long. 0 switches it off
 */
seconds: number, } | { "fault": "habit", name: Habit, };

export type FaultOrder = { "order": "list" } | { "order": "set", "fault": StandingFault } | { "order": "remove", "fault": StandingFault } | { "order": "clear" };

/**
 * A header, a part, an XML element or an information element.
 */
export type Field = { name: string, value: string, 
/**
 * One that names no document is of TS 24.282.
 */
clause: string | null, 
/**
 * Its octets are those from `start` up to `end`, counted from 0.
 */
start: number, end: number, children: Array<Field>, };

export type FileInfo = { name: string, size: number | null, media_type: string | null, mandatory: boolean, 
/**
 * As the offer states it.
 */
hash: string | null, 
/**
 * In hex. Only its sender has it, and versions before the eleventh of the database did not record it.
 */
sha256: string | null, available_until: string | null, 
/**
 * Where the file is on this machine: the saved download, or the kept copy of what was sent.
 */
path: string | null, via: Via, };

/**
 * A file to send. It finds its conversation as a text does.
 */
export type FileOrder = { to?: Party, 
/**
 * More groups and units. It is one distribution to them all.
 */
also?: Array<Party>, 
/**
 * The name or the ID of one whose members are to get it too.
 */
incident?: string | null, path?: string, 
/**
 * A stored file, in place of the path.
 */
forward?: ItemKey | null, 
/**
 * The file of which it is a new version. It goes to that one's audience, and that one is then recalled.
 */
replaces?: ItemKey | null, conversation?: ConversationId | null, reply_to?: MessageId | null, 
/**
 * Chosen members of the group; empty for all.
 */
only?: Array<UserId>, mandatory?: boolean, no_report?: boolean, 
/**
 * Seconds for which the file stays available. Without it, the network decides.
 */
available_for?: number | null, 
/**
 * Without it, the desk chooses.
 */
via?: Via | null, 
/**
 * Higher is served sooner when the network is short of capacity.
 */
requested_priority?: number | null, 
/**
 * Seconds after it is sent by which everyone should have it.
 */
deadline?: number | null, 
/**
 * How many times the desk sends it again by itself, a deadline apart.
 */
chases?: number, priority?: Priority, alias?: AliasId | null, };

export type FileRoute = { 
/**
 * The way that the desk takes when it is left to choose.
 */
automatic: Via, via: Via, objection: RouteObjection | null, };

/**
 * Which part of the history is wanted. Everything that it states must hold, and of one and the same recipient.
 */
export type Filter = { 
/**
 * As a person types it, in local time.
 */
from?: string | null, 
/**
 * A day is included to its end.
 */
to?: string | null, 
/**
 * Everything is as it stood at this moment.
 */
as_of?: string | null, 
/**
 * A hash of a file's content. There is then one row for each unit that was offered it, by any send.
 */
document?: string | null, item?: ItemKey | null, 
/**
 * Its name or its ID.
 */
incident?: string | null, group?: GroupId | null, sender?: UserId | null, recipient?: UserId | null, status?: Status | null, 
/**
 * The recipient was asked to report and does not have it, and it was not recalled.
 */
lacking?: boolean, priority?: Priority | null, via?: Via | null, file_name?: string | null, 
/**
 * In the totals of units and in compliance, it is for a unit's name.
 */
search?: string | null, kind?: Kind | null, direction?: Direction | null, 
/**
 * For an inquiry or a report: the moment by which a unit is in time.
 */
by?: string | null, 
/**
 * For compliance: the seconds within which a unit is in time. Five minutes by default.
 */
within?: number | null, };

export type Finding = { entry: number | null, what: string, };

/**
 * What there is to say of the input as a whole.
 */
export type Findings = { capture: boolean, 
/**
 * The capture ends in the middle of a packet, or is damaged from there on.
 */
cut_off: boolean, notes: Array<string>, };

/**
 * A place at which a message is broken.
 */
export type Flaw = { offset: number, expected: string, found: string, };

export type Found = { item: Item, 
/**
 * The one that the query names.
 */
recipient: Recipient | null, };

export type GroupCompliance = { group: GroupId | null, units: number, files: Punctuality, };

export type GroupForm = { id: string, name: string, members: Array<string>, };

/**
 * An MCData group ID.
 */
export type GroupId = string;

/**
 * Both numbers count the user too.
 */
export type GroupPresence = { id: GroupId, 
/**
 * Null while that is not known.
 */
affiliated: number | null, members: number, trouble: WatchTrouble | null, };

export type GroupTotals = { 
/**
 * Absent for all the one-to-one files, and for all those to several.
 */
group: GroupId | null, to_several?: boolean, totals: Totals, };

export type GroupView = { id: GroupId, name: string, members: Array<UserId>, 
/**
 * Absent until the server has said.
 */
affiliated: boolean | null, wanted: boolean, affiliation: Affiliation, denied: { [key in Right]?: string }, limits: Limits, statuses: Array<StatusValue>, };

export type Habit = "hang-up-at-ping" | "need-voice-tag" | "notify-by-user" | "small-chunks" | "open-media" | "odd-challenge" | "odd-tokens" | "general-icsi" | "gzip" | "no-etag" | "busy" | "redirect" | "need-user-agent";

export type Happening = { at: string, 
/**
 * Absent for what a desk or the network did by itself.
 */
by: UserId | null, 
/**
 * When it was written or ordered, if it then waited a minute or more before it went.
 */
waited_since: string | null, item: Item, what: What, };

/**
 * The history that the screens can show.
 */
export type HistoryView = { data_dir: string, 
/**
 * A supervisor's view, with no desk signed in.
 */
read_only: boolean, has_archive: boolean, 
/**
 * False on a supervisor's own computer, which has only the archive's history.
 */
has_own: boolean, 
/**
 * How often a restore has replaced it while the console ran. Nothing that was loaded before one holds.
 */
restores: number, };

/**
 * It keeps the history of one report from retention.
 */
export type Hold = { name: string, from: string, 
/**
 * Not included.
 */
until: string, group: GroupId | null, document: string | null, incident?: IncidentId, added_at: string, };

/**
 * How the network holds an outgoing item up. The first report ends that.
 */
export type Holdup = { kind: HoldupKind, 
/**
 * When the desk tries again.
 */
retry_at: string | null, };

export type HoldupKind = "busy" | "queued" | "withheld" | "stored";

/**
 * It is a part of the trail's entries.
 */
export type Incident = { id: IncidentId, name: string, 
/**
 * What another system calls it.
 */
reference: string | null, 
/**
 * That from which it was opened.
 */
alarm: AlarmId | null, 
/**
 * When that was raised, or else when it was opened.
 */
began_at: string, closed_at: string | null, members: Array<IncidentMember>, };

export type IncidentAct = { "kind": "open", parties: Array<Party>, } | { "kind": "add", parties: Array<Party>, } | { "kind": "remove", parties: Array<Party>, } | { "kind": "note", text: string, } | { "kind": "rename", name: string, reference: string | null, } | { "kind": "close" } | { "kind": "reopen" };

/**
 * An incident as a command has left it.
 */
export type IncidentChange = { incident: Incident, 
/**
 * What was done, less whatever was so already. Absent if that leaves nothing.
 */
act: IncidentAct | null, offered: Array<Offered>, 
/**
 * One for each document that the newcomers could not be offered.
 */
warnings: Array<Problem>, };

/**
 * Names one incident. It is never sent.
 */
export type IncidentId = string;

export type IncidentMember = { party: Party, conversation: ConversationId, 
/**
 * It has been taken out, and is sent nothing more.
 */
has_left: boolean, };

/**
 * An incident to open. With an alarm and no parties, it has that alarm's group and unit.
 */
export type IncidentOrder = { name: string, reference?: string | null, parties?: Array<Party>, alarm?: AlarmId | null, };

export type IncidentRecord = { incident: Incident, 
/**
 * Oldest first.
 */
log: Array<IncidentStep>, 
/**
 * The files that were sent to it, and have been neither replaced nor recalled.
 */
documents: Array<Item>, };

/**
 * A line of an incident's log. It is a part of the trail's entries.
 */
export type IncidentStep = { at: string, by: UserId, act: IncidentAct, };

export type IncidentSummary = { unread: number, id: IncidentId, name: string, 
/**
 * What another system calls it.
 */
reference: string | null, 
/**
 * That from which it was opened.
 */
alarm: AlarmId | null, 
/**
 * When that was raised, or else when it was opened.
 */
began_at: string, closed_at: string | null, members: Array<IncidentMember>, };

export type Inquiry = { 
/**
 * Oldest first.
 */
sends: Array<Item>, 
/**
 * When the first went. The spread's times count from there.
 */
start: string, 
/**
 * The moment in question. With none, nobody is late.
 */
by: string | null, 
/**
 * Of the units that are in time, late or never.
 */
spread: Spread, in_time: number, late: number, never: number, 
/**
 * Worst first.
 */
units: Array<UnitOutcome>, 
/**
 * Each send and what became of it, oldest first.
 */
happenings: Array<Happening>, };

/**
 * Who had it, and how the desks stood from its writing to the last that is known of it.
 */
export type InquiryAnswer = { inquiry: Inquiry, watch: Watch, };

/**
 * A text or a file in a conversation.
 */
export type Item = { key: ItemKey, id: MessageId, party: Party, conversation: ConversationId, 
/**
 * Empty unless the party is `several`.
 */
audience: Array<Addressee>, incidents: Array<IncidentId>, outgoing: boolean, sender: UserId | null, 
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
stated_at: string | null, reply_to: Quote | null, text: string | null, 
/**
 * An enhanced status, whose words are then the text.
 */
status: number | null, 
/**
 * The text is a unit's position and nothing else.
 */
is_position: boolean, needs_reply: boolean, 
/**
 * It was fetched from the message store, and so may be far older than its arrival.
 */
recovered: boolean, file: FileInfo | null, 
/**
 * From 1.
 */
version: number, 
/**
 * The latest version of its file, if that is another which has gone or is on its way.
 */
replaced_by: ItemKey | null, priority: Priority, 
/**
 * The functional alias that it was sent as.
 */
alias: AliasId | null, wanted: Wanted | null, 
/**
 * Sent to chosen members rather than to the whole group.
 */
chosen: boolean, 
/**
 * With no server, so neither its sender nor its reports are authenticated.
 */
off_network: boolean, protection: Protection, state: ItemState, problem: Problem | null, holdup: Holdup | null, 
/**
 * The latest step in the release of its file.
 */
release: Release | null, 
/**
 * When its own sender released it. From then on nobody lacks it.
 */
recalled_at: string | null, 
/**
 * Its recall has yet to reach the server for a part of its audience.
 */
partly_recalled: boolean, 
/**
 * One, and one more for each time that it was sent again.
 */
offers: number, 
/**
 * It has been sent, and what is in the outbox is a later offer.
 */
repeating: boolean, actions: Array<ItemAction>, deadline: Deadline | null, unread: boolean, tally: Tally, 
/**
 * Who was signed in at the desk.
 */
account: UserId, };

/**
 * What can be done with an item as it stands. The network may still deny the user the right.
 */
export type ItemAction = "retry" | "accept" | "defer" | "reject" | "cancel" | "chase" | "release" | "release-by-extension" | "replace" | "forward";

/**
 * This desk's own number for a stored text or file. Later items have higher keys.
 */
export type ItemKey = number;

/**
 * Where an item stands. The first six are for outgoing items, and `received` is for a text.
 */
export type ItemState = "waiting" | "held" | "sending" | "sent" | "not-sent" | "cancelled" | "received" | "offered" | "deferred" | "downloading" | "saved" | "rejected" | "expired" | "failed" | "released";

/**
 * A network as typed. Only the address is needed, and an empty field is not given.
 */
export type JoinForm = { address: string, proxy: string, ca_file: string, client_certificate: string, client_key: string, http_proxy: string, client_id: string, sip_password: string, };

/**
 * The first three say where it is being written, and each user has one in each such place.
 */
export type KeptDraft = { 
/**
 * `several` in an incident, and for a new audience.
 */
party: Party, conversation: ConversationId | null, incident: IncidentId | null, text: string, 
/**
 * One that was staged is kept for as long as a draft names it.
 */
files: Array<string>, 
/**
 * Its audience, reply, role and terms, in the screen's own form.
 */
choices: Record<string, unknown>, };

export type KeyKind = "identity" | "signalling" | "group";

/**
 * A group or a user is named by its ID, or by the part of that before the `@`.
 */
export type KeyOrder = { "order": "show" } | { "order": "change", group: string, 
/**
 * It becomes active only after so long
 */
after?: number | null, 
/**
 * It runs out so long after that, and the group's other keys with it
 */
lasting?: number | null, 
/**
 * Keep it from this member until `deliver`
 */
withhold_from?: string | null, } | { "order": "revoke", group: string, } | { "order": "deliver" } | { "order": "new-signalling-key", user: string, };

export type KeyStanding = "usable" | "missing" | "pending" | "expired" | "revoked";

/**
 * How a key stands that the network calls for.
 */
export type KeyView = { kind: KeyKind, group: GroupId | null, group_name: string | null, state: KeyStanding, id: string | null, 
/**
 * When it runs out with none to follow it.
 */
until: string | null, running_out: boolean, 
/**
 * A security gateway has it too.
 */
shared: boolean, 
/**
 * Why the latest that was asked for, or that came, is not held.
 */
fault: string | null, };

export type Kind = "file" | "text";

export type LabBearer = { area: string, tmgi: string, 
/**
 * Of the separate bearer for control messages, if there is one.
 */
control_tmgi: string | null, start: BearerStart, state: BearerState, 
/**
 * The multicast group and port that stand in for it.
 */
address: string | null, listeners: Array<UserId>, 
/**
 * Those to whom it is announced, and who are served by unicast.
 */
not_listening: Array<UserId>, 
/**
 * Those whose files it has carried.
 */
groups: Array<GroupId>, 
/**
 * The files that are on it now.
 */
transmissions: number, 
/**
 * Why it could not be set up.
 */
problem: string | null, };

export type LabBroadcast = { method: BroadcastMethod, loss: number, 
/**
 * A file goes on a bearer if so many of its recipients listen to that.
 */
min_listeners: number, bearers: Array<LabBearer>, 
/**
 * What unicast would have taken for the recipients who were served by broadcast.
 */
unicast_octets: number, 
/**
 * All that went on the bearers for files, headers and error correction included.
 */
broadcast_octets: number, repair_octets: number, 
/**
 * The first, less the other two. With few listeners or much loss it is negative.
 */
saved_octets: number, };

export type LabGroupKeys = { group: GroupId, name: string, 
/**
 * Latest first.
 */
keys: Array<LabKey>, };

export type LabKey = { id: string, state: KeyStanding, 
/**
 * Members send under this one. Any other that is not revoked still opens what was sent under it.
 */
current: boolean, active_from: string, active_until: string | null, withheld_from: UserId | null, };

export type LabKeys = { groups: Array<LabGroupKeys>, };

export type LabPath = "http" | "media";

export type LabUnit = { id: UserId, groups: Array<GroupId>, online: boolean, 
/**
 * It can be reached off-network too.
 */
nearby: boolean, 
/**
 * The groups on which its alert stands.
 */
alerts: Array<GroupId>, };

/**
 * The language of the window's words.
 */
export type Language = "en" | "fr";

/**
 * In octets.
 */
export type Limits = { file_size: number, text_size: number, 
/**
 * A longer text takes the media plane.
 */
signalling_size: number, 
/**
 * The largest file that goes inside signalling, if any does.
 */
inline_file_size: number | null, 
/**
 * The network makes a file no larger than this mandatory.
 */
auto_receive_size: number | null, };

export type Link = { state: LinkState, since: string, reason: Problem | null, };

export type LinkState = "connecting" | "up" | "down";

/**
 * A page of a filtered list, newest first.
 */
export type Listing<Key> = { filter: Filter, before?: Key | null, limit?: number | null, scope?: Scope, };

/**
 * A file on this machine.
 */
export type LocalFile = { path: string, name: string, size: number, };

/**
 * Those whose positions have been asked for. A `position` event follows for each.
 */
export type Locating = { users: Array<UserId>, };

export type LogEntry = { 
/**
 * Given when the entry is stored. Later entries have higher keys.
 */
key: number, at: string, act: Act, by: UserId | null, alarm: AlarmId | null, kind: AlarmKind | null, priority: Priority | null, group: GroupId | null, 
/**
 * Whom it concerns.
 */
user: UserId | null, verdict: Verdict | null, 
/**
 * The closing note, a refusal's sentence or a position.
 */
note: string | null, };

/**
 * Names one message or file offer (15.2.10).
 */
export type MessageId = string;

export type Named = { id: string, name: string, is_group: boolean, 
/**
 * A dispatcher, whom no total counts as a unit.
 */
is_desk?: boolean, 
/**
 * Of a group, if they are known.
 */
members?: Array<UserId>, };

export type NearUnit = { user: UserId, 
/**
 * In a straight line.
 */
metres: number, position_at: string, status_text: string | null, };

/**
 * A user who has been heard off-network. The ID and the name are their own claims.
 */
export type Nearby = { user: UserId, name: string | null, address: string, };

export type OffNetwork = { 
/**
 * Where the desk listens, once it does.
 */
address: string | null, nearby: Array<Nearby>, };

/**
 * A document that is in the outbox for an incident's newcomers.
 */
export type Offered = { item: Item, users: Array<UserId>, };

export type Outage = { desk: string, 
/**
 * Set if only this group could not be heard.
 */
group: GroupId | null, from: string, 
/**
 * Absent if no end is known.
 */
until: string | null, note: string | null, };

export type Outcome = { user: UserId, status: Status, 
/**
 * The words of their latest reply.
 */
reply: string | null, 
/**
 * Null while that is not known.
 */
signed_in: boolean | null, 
/**
 * The latest version that they have, if they lack this one.
 */
older_version?: number, };

export type Overview = { 
/**
 * Those with any file, oldest first.
 */
days: Array<DayTotals>, 
/**
 * Most files first.
 */
groups: Array<GroupTotals>, 
/**
 * Those that lack most first.
 */
units: Array<UnitTotals>, };

/**
 * Whom a conversation is with.
 */
export type Party = { "kind": "group", "id": GroupId } | { "kind": "user", "id": UserId } | { "kind": "role", "id": AliasId } | { "kind": "several" } | { "kind": "unknown" };

export type PartySummary = { party: Party, unread: number, last_at: string, };

export type Phase = "preparing" | "upload" | "download";

export type Point = { after_ms: number, have: number, };

/**
 * A point in degrees north and east.
 */
export type Position = { latitude: number, longitude: number, };

export type PositionFault = "no-fix" | "impossible" | "no-answer";

/**
 * How urgent a communication is, or the state that a group is in (6.2.8), lowest first.
 */
export type Priority = "normal" | "imminent-peril" | "emergency";

/**
 * A session or a file of the user's that runs, or is to run, with a priority (MDEGC, MDIGC and MDEPC).
 */
export type PriorityRequest = { party: Party, priority: Priority, 
/**
 * The server has agreed.
 */
granted: boolean, };

/**
 * An error as a person meets it: a stable code, and a sentence that says what to do.
 */
export type Problem = { code: string, message: string, sip_status: number | null, warning: number | null, };

/**
 * A profile as typed. The token is never read back, and an empty one keeps the saved one.
 */
export type ProfileForm = { user: string, name: string, server: string, proxy: string, content_url: string, token: string, groups: Array<GroupForm>, };

/**
 * A key of the profile's `[habits]` that a checkup tries.
 */
export type ProfileHabit = "mcptt_tag" | "udp_only";

export type Progress = { id: MessageId, 
/**
 * Absent while preparing.
 */
item: ItemKey | null, phase: Phase, done: number, total: number | null, 
/**
 * Octets a second.
 */
rate: number, seconds_left: number | null, };

export type Protection = "clear" | "protected" | "exposed" | "locked" | "unreadable" | "unknown";

export type Protocol = "sip" | "msrp" | "http" | "monp";

export type Punctuality = { sent: number, in_time: number, late: number, never: number, };

export type Question = { filter: Filter, scope?: Scope, };

/**
 * What a reply answers. Only `id` is known if this desk does not have that item.
 */
export type Quote = { id: MessageId, key: ItemKey | null, sender: UserId | null, excerpt: string | null, };

/**
 * Which offered files the desk rejects, and which it fetches, without asking. Sizes are in octets.
 */
export type ReceivingPolicy = { max_size: number | null, 
/**
 * Each is a media type, all of a kind such as `video/*`, or a name's ending such as `.exe`.
 */
blocked_types: Array<string>, blocked_senders: Array<UserId>, auto_accept_size: number | null, };

export type Recipient = { user: UserId, status: Status, expected: boolean, 
/**
 * When the report that set the status arrived. If it was `aggregated`, this means "no later than".
 * For one who was offered it again and has said nothing since, it is the time of that offer.
 */
reported_at: string | null, stated_at: string | null, aggregated: boolean, 
/**
 * When the first report arrived that said that they have it.
 */
had_at: string | null, 
/**
 * How the file reached them, if they said.
 */
via: Via | null, 
/**
 * Those of an audience that they are in.
 */
groups: Array<GroupId>, 
/**
 * When they joined the audience, if that was afterwards.
 */
added_at: string | null, 
/**
 * The words of their latest reply, or its file's name in square brackets.
 */
reply: string | null, replied_at: string | null, 
/**
 * The latest version that they have, if they lack this one.
 */
older_version: number | null, };

export type Release = { stage: ReleaseStage, 
/**
 * Who ends it. Absent for the network itself.
 */
by: UserId | null, reason: string | null, 
/**
 * The octets that the sender had left, as told to whoever gave the warning.
 */
remaining: number | null, at: string, };

export type ReleaseStage = "warned" | "extension-asked" | "extended" | "extension-refused" | "released";

export type Reply = { "reply": "done" } | { "reply": "session", "value": Session } | { "reply": "parties", "value": Array<PartySummary> } | { "reply": "conversations", "value": Array<Conversation> } | { "reply": "items", "value": Array<Item> } | { "reply": "item", "value": Item } | { "reply": "audiences", "value": Array<Audience> } | { "reply": "incidents", "value": Array<IncidentSummary> } | { "reply": "incident", "value": IncidentRecord } | { "reply": "incident-change", "value": IncidentChange } | { "reply": "drafts", "value": Array<KeptDraft> } | { "reply": "file-route", "value": FileRoute } | { "reply": "recipients", "value": Array<Recipient> } | { "reply": "reports", "value": Array<Report> } | { "reply": "releases", "value": Array<Release> } | { "reply": "text", "value": string } | { "reply": "file", "value": LocalFile } | { "reply": "thumbnail", "value": string | null } | { "reply": "emergencies", "value": Emergencies } | { "reply": "log", "value": Array<LogEntry> } | { "reply": "units", "value": Array<UnitState> } | { "reply": "roster", "value": Roster } | { "reply": "locating", "value": Locating } | { "reply": "nearest", "value": Array<NearUnit> } | { "reply": "city", "value": City } | { "reply": "lab-units", "value": Array<LabUnit> } | { "reply": "found", "value": Array<Found> } | { "reply": "spread", "value": Spread } | { "reply": "unit-record", "value": UnitRecord } | { "reply": "overview", "value": Overview } | { "reply": "episodes", "value": Array<Episode> } | { "reply": "inquiry", "value": InquiryAnswer } | { "reply": "story", "value": Array<Happening> } | { "reply": "compliance", "value": Compliance } | { "reply": "evidence", "value": Evidence } | { "reply": "evidence-check", "value": EvidenceCheck } | { "reply": "holds", "value": Array<Hold> } | { "reply": "warnings", "value": Array<Problem> } | { "reply": "names", "value": Array<Named> } | { "reply": "verification", "value": Verification } | { "reply": "archive-status", "value": ArchiveStatus | null } | { "reply": "count", "value": number } | { "reply": "faults", "value": Array<StandingFault> } | { "reply": "broadcast", "value": LabBroadcast } | { "reply": "keys", "value": LabKeys } | { "reply": "trace", "value": TracePage } | { "reply": "decoded", "value": Decoded } | { "reply": "decoding", "value": Decoding } | { "reply": "suite", "value": SuiteRun };

export type Report = { status: Status, arrived_at: string, 
/**
 * Absent when the news is not the recipient's own. `no-report` then says that it was offered again.
 */
stated_at: string | null, aggregated: boolean, via: Via | null, };

export type Right = "text" | "file" | "status" | "alert" | "emergency" | "imminent-peril" | "cancel-own-alert" | "cancel-alert" | "cancel-imminent-peril" | "release";

export type RoleHolders = { id: AliasId, name: string, 
/**
 * Null while they are not known.
 */
holders: Array<UserId> | null, };

export type Roster = { 
/**
 * Every member and contact but the user, and whoever else has given a status or a position.
 */
units: Array<Unit>, groups: Array<GroupPresence>, roles: Array<RoleHolders>, ad_hoc: Array<AdHocName>, };

/**
 * Why a file cannot go the way that was chosen.
 */
export type RouteObjection = "broadcast" | "other-mode" | "not-kept" | "no-inline-files" | "too-large-for-signalling" | "ad-hoc";

/**
 * The terms of `send-file` on which a file's way depends.
 */
export type RouteQuestion = { size: number | null, priority?: Priority, via: Via | null, available_for: number | null, 
/**
 * Protection takes some of the room in signalling.
 */
group?: GroupId, };

export type SavedProfile = { 
/**
 * The first has none.
 */
name: string | null, network: string, user: UserId | null, current: boolean, 
/**
 * Why it cannot be read, or opened.
 */
problem: Problem | null, 
/**
 * Its file has a token or a password, which a log off leaves there, since the console did not write it.
 */
keeps_secrets: boolean, };

export type Scope = "desk" | "all";

/**
 * All that a screen needs before it shows any item.
 */
export type Session = { version: string, settings: Settings, 
/**
 * Absent at first start and after signing out.
 */
desk: DeskView | null, 
/**
 * Absent if there is neither a desk nor a folder under review.
 */
history: HistoryView | null, saved_profile: ProfileForm | null, 
/**
 * The profile was given at start, so it cannot be changed or signed out of.
 */
fixed: boolean, 
/**
 * Standing warnings.
 */
notices: Array<Problem>, profiles: Array<SavedProfile>, 
/**
 * The running or the latest one, until it is dismissed.
 */
checkup: Checkup | null, 
/**
 * The network of the chosen profile, if there is no desk because nobody has signed in.
 */
awaits_sign_in: string | null, };

export type Settings = { theme: Theme, language: Language, notifications: boolean, 
/**
 * The reports that the composer asks for with a text. The file leaves the key out for none.
 */
text_reports: Wanted | null, quick_texts: Array<string>, 
/**
 * Raise an alert along with an emergency text or file to a group.
 */
alert_with_emergency: boolean, 
/**
 * Sent to a unit when its alert is acknowledged.
 */
acknowledge_text: string | null, 
/**
 * With `{z}`, `{x}` and `{y}`.
 */
map_tiles_url: string | null, 
/**
 * A PMTiles file, which is used rather than the URL.
 */
map_file: string | null, applications: Array<Application>, receiving: ReceivingPolicy, 
/**
 * History that is older is deleted, with its files.
 */
retention_days: number | null, 
/**
 * The PostgreSQL database that the desk copies its history to.
 */
archive_url: string | null, 
/**
 * Shows Trace, IDs, hashes and paths on a real network too.
 */
tester_tools: boolean, 
/**
 * The desk asks all units for their positions so often.
 */
locate_every_seconds: number | null, 
/**
 * The words of the statuses in which a unit is free.
 */
free_statuses: Array<string>, };

export type Shift = { desk: string, user: UserId | null, from: string, 
/**
 * Absent if no end is known.
 */
until: string | null, 
/**
 * The console stopped without being closed, so `until` is only the next sign-in.
 */
was_cut_short: boolean, };

export type Sound = "emergency" | "imminent-peril" | "lost-link";

/**
 * Times are milliseconds since the server took it, and absent if that share was never reached.
 */
export type Spread = { expected: number, have: number, curve: Array<Point>, half_ms: number | null, 
/**
 * 95%.
 */
most_ms: number | null, all_ms: number | null, };

/**
 * A fault, and whom it meets.
 */
export type StandingFault = { 
/**
 * Whose requests. With none, it is everyone's.
 */
user: UserId | null, 
/**
 * It ends after striking so many times more.
 */
times: number | null, } & ({ "fault": "refuse", 
/**
 * The SIP status, from 400 to 699
 */
status: number, 
/**
 * The MCData warning, such as 200
 */
warning: number | null, 
/**
 * Refuse this method alone: MESSAGE, INVITE, REGISTER, PUBLISH or SUBSCRIBE
 */
method: string | null, } | { "fault": "delay", milliseconds: number, } | { "fault": "drop" } | { "fault": "repeat" } | { "fault": "reorder" } | { "fault": "cut-download", 
/**
 * After so many octets of each answer
 */
octets: number, } | { "fault": "congest", answer: Congestion, } | { "fault": "warn-of-release" } | { "fault": "restart", 
/**
 * Not now, but in place of answering the next MESSAGE
 */
later: boolean, } | { "fault": "aggregate", 
/**
 * For how long. 0 switches it off
 */
seconds: number, } | { "fault": "habit", name: Habit, });

/**
 * How far one recipient has got with a text or a file, worst first.
 */
export type Status = "failed" | "rejected" | "expired" | "undelivered" | "no-report" | "deferred" | "accepted" | "delivered" | "read" | "downloaded";

/**
 * One of the network's enhanced statuses (14.2.1).
 */
export type StatusValue = { id: number, text: string, };

export type Step = { at: string, by: UserId | null, 
/**
 * Since it was raised.
 */
after_ms: number, };

export type StepReport = { step: CheckStep, state: StepState, 
/**
 * What was found.
 */
detail: string | null, 
/**
 * What is wrong, and what to try.
 */
problem: Problem | null, };

export type StepState = "waiting" | "running" | "passed" | "warning" | "failed" | "skipped";

/**
 * Something that a dispatcher sees, and whose way over the wire is wanted.
 */
export type Subject = { "kind": "item", id: MessageId, } | { "kind": "alerts", group: GroupId, };

export type SuiteRun = { 
/**
 * A case is named by its place here.
 */
cases: Array<CaseReport>, running: boolean, };

/**
 * The expected recipients of an outgoing item, counted by status.
 */
export type Tally = { expected: number, counts: { [key in Status]?: number }, 
/**
 * How many have done what the sender asked to be told of.
 */
reached: number, 
/**
 * How many have replied, if it needs a reply.
 */
replied: number, 
/**
 * Users who reported without being expected.
 */
others: number, };

/**
 * A text to send. With no `conversation`, a reply joins the one that it answers, and anything else starts one.
 */
export type TextOrder = { to?: Party, 
/**
 * More groups and units. It is one distribution to them all.
 */
also?: Array<Party>, 
/**
 * The name or the ID of one whose members are to get it too.
 */
incident?: string | null, text: string, conversation?: ConversationId | null, reply_to?: MessageId | null, wanted?: Wanted | null, 
/**
 * While the user's own emergency lasts, it is an emergency whatever this says.
 */
priority?: Priority, alias?: AliasId | null, 
/**
 * Sends this enhanced status to a group, in place of the text.
 */
status?: number | null, 
/**
 * Its list then awaits replies, and so does its deadline. With no `wanted`, it asks for both reports.
 */
needs_reply?: boolean, 
/**
 * As for a file.
 */
deadline?: number | null, chases?: number, };

/**
 * While it is open, texts with its party travel inside it.
 */
export type TextSession = { party: Party, opened_by: UserId | null, priority: Priority, since: string, };

export type Theme = "system" | "dark" | "light";

/**
 * Whether a recipient had it by the moment in question, worst first.
 */
export type Timeliness = "never" | "late" | "in-time" | "not-asked" | "not-counted";

export type Totals = { files: number, expected: number, downloaded: number, rejected: number, };

export type TraceFilter = { 
/**
 * With none, all are shown.
 */
protocols?: Array<Protocol>, 
/**
 * Words that must all be in a message, in any letter case. One that starts with a hyphen must not.
 */
search?: string | null, about?: Subject | null, };

export type TraceFormat = "pcapng" | "text";

export type TracePage = { 
/**
 * The latest that the filter lets through, oldest first.
 */
arrows: Array<Arrow>, 
/**
 * The number of the oldest message that is still kept.
 */
oldest: number | null, 
/**
 * How many are kept, whatever the filter.
 */
kept: number, 
/**
 * How many have had to make room.
 */
dropped: number, };

export type Unit = { 
/**
 * Null where the server does not say.
 */
signed_in: boolean | null, absence: Absence | null, 
/**
 * Those of the desk's groups that it is affiliated to.
 */
groups: Array<GroupId>, aliases: Array<AliasId>, is_desk: boolean, is_free: boolean, 
/**
 * Of the latest attempt. The last good position stays.
 */
position_fault: PositionFault | null, user: UserId, status: number | null, status_text: string | null, status_at: string | null, 
/**
 * Nobody has then vouched for its sender.
 */
status_off_network: boolean, position: Position | null, position_at: string | null, position_off_network: boolean, };

export type UnitCompliance = { unit: UserId, 
/**
 * Absent for a unit that is in none.
 */
group: GroupId | null, files: Punctuality, };

export type UnitOutcome = { 
/**
 * In the send with which it got furthest.
 */
recipient: Recipient, item: ItemKey, timeliness: Timeliness, 
/**
 * At the moment in question. Absent if it had not been offered the file by then.
 */
status_then: Status | null, };

export type UnitRecord = { sent: number, has: number, lacks: number, 
/**
 * The median over its latest downloads.
 */
usual_delay_ms: number | null, };

export type UnitState = { user: UserId, status: number | null, status_text: string | null, status_at: string | null, 
/**
 * Nobody has then vouched for its sender.
 */
status_off_network: boolean, position: Position | null, position_at: string | null, position_off_network: boolean, };

export type UnitTotals = { user: UserId, sent: number, lacks: number, };

/**
 * A user's MCData ID.
 */
export type UserId = string;

/**
 * What an alarm turned out to be.
 */
export type Verdict = "real" | "false-alarm" | "test";

export type Verification = { 
/**
 * Those that were found sound.
 */
entries: number, 
/**
 * Of the last of those.
 */
head: string | null, 
/**
 * The entries that retention has removed.
 */
removed: number, 
/**
 * Empty if all is intact.
 */
findings: Array<Finding>, 
/**
 * The trail's own record of each time that the history had vanished or gone back.
 */
losses: Array<string>, };

/**
 * The way that a file travels.
 */
export type Via = "http" | "media" | "signalling" | "flute" | "mb2" | "direct";

/**
 * What an export has a row for.
 */
export type View = "deliveries" | "emergencies" | "days" | "units" | "compliance" | "inquiry";

/**
 * The reports that a sender asked for.
 */
export type Wanted = "delivery" | "read" | "both" | "download";

export type Watch = { 
/**
 * Oldest first.
 */
shifts: Array<Shift>, 
/**
 * Oldest first.
 */
outages: Array<Outage>, };

/**
 * Why the server's list is not known.
 */
export type WatchTrouble = "refused" | "silent" | "partial";

export type Way = { kind: WayKind, name: string, points: Array<Position>, };

export type WayKind = "street" | "avenue" | "river" | "rail";

export type What = { "kind": "went" } | { "kind": "stopped", state: ItemState, reason: string | null, } | { "kind": "answered", user: UserId, report: Report, } | { "kind": "chased", users: Array<UserId>, went: boolean, 
/**
 * Why it was refused.
 */
reason: string | null, } | { "kind": "deadline-missed", users: Array<UserId>, } | { "kind": "released", step: Release, } | { "kind": "signed-out", user: UserId, is_exact: boolean, } | { "kind": "signed-in", user: UserId, };

/**
 * The filter must have an incident, or both times and a group or a document.
 */
export type Writing = { filter: Filter, 
/**
 * With none, it goes to the user's downloads.
 */
path?: string | null, scope?: Scope, };
