//! All that a screen or a script can ask of the console.

use std::path::PathBuf;

use mcdata_client::RawRequest;
use mcdata_steering::{Action, BroadcastOrder, Fault, FaultOrder, KeyOrder};
use mcdata_store::{IncidentAct, ItemKey, KeptDraft, Party, Verdict, shared::Address};
use mcdata_trace::TraceFilter;
use mcdata_wire::{AlarmId, AliasId, ConversationId, GroupId, MessageId, Priority, UserId};
use schemars::JsonSchema;
use serde::Deserialize;
use ts_rs::TS;

use super::{
    Decision, ExportFormat, FileOrder, Filter, IncidentOrder, JoinForm, PayloadOrder, ProfileForm,
    RouteQuestion, TextOrder, TraceFormat, View,
};
use crate::{Scope, Settings};

/// Something to do or to look up. `docs/replies.md` gives the reply to each.
#[derive(Deserialize, TS, JsonSchema)]
#[serde(tag = "command", rename_all = "kebab-case", deny_unknown_fields)]
#[ts(optional_fields = nullable)]
pub enum Command {
    Session,
    StartLab {
        /// Its XML and all its groups are protected.
        protected: Option<bool>,
    },
    /// With a name, it is saved as a profile of its own.
    Connect {
        profile: ProfileForm,
        name: Option<String>,
    },
    ImportProfile {
        octets: Vec<u8>,
        name: Option<String>,
    },
    /// Starts a checkup. The profile is saved once its sign-in has passed.
    Join {
        network: JoinForm,
        name: Option<String>,
    },
    /// Starts a checkup of the chosen profile.
    Check,
    /// The same, but by way of the browser even if there is a sign-in.
    SignIn,
    DismissCheck,
    /// Saves the habit that the latest checkup has found, and checks again.
    SaveHabit,
    SetSipPassword {
        password: String,
    },
    UseProfile {
        name: Option<String>,
    },
    SignOut,
    /// Signs out, and forgets the secrets.
    LogOff,
    SetAffiliation {
        group: GroupId,
        wanted: bool,
    },
    SaveSettings {
        settings: Settings,
    },
    /// Changes only the settings that it names, so it undoes nobody else's change.
    ChangeSettings {
        #[ts(type = "Partial<Omit<Settings, 'receiving'>> & { receiving?: Partial<ReceivingPolicy> }")]
        changes: serde_json::Map<String, serde_json::Value>,
    },
    Reconnect,
    /// Leaves the network to work with no server, or goes back. Each start is on the network.
    SetOffNetwork {
        on: bool,
    },
    Parties,
    Conversations {
        party: Party,
    },
    Items {
        party: Party,
        conversation: Option<ConversationId>,
        before: Option<ItemKey>,
        limit: Option<u32>,
    },
    Item(AboutItem),
    /// A page of all that is unread, oldest first.
    Inbox {
        before: Option<ItemKey>,
        limit: Option<u32>,
    },
    /// The saved ones, and then the recent ones.
    Audiences,
    SaveAudience {
        name: String,
        parties: Vec<Party>,
    },
    RemoveAudience {
        name: String,
    },
    Incidents {
        #[serde(default)]
        #[ts(as = "Option<Scope>", optional)]
        scope: Scope,
    },
    /// Here and below, an incident is given by its name or its ID.
    Incident {
        incident: String,
    },
    IncidentItems {
        incident: String,
        before: Option<ItemKey>,
        limit: Option<u32>,
    },
    OpenIncident(IncidentOrder),
    /// Those whom it adds are offered the incident's documents.
    ChangeIncident {
        incident: String,
        act: IncidentAct,
    },
    Outbox,
    History {
        before: Option<ItemKey>,
        limit: Option<u32>,
    },
    Recipients(AboutItem),
    Reports {
        item: ItemKey,
        user: UserId,
        as_of: Option<String>,
        #[serde(default)]
        #[ts(as = "Option<Scope>", optional)]
        scope: Scope,
    },
    SendText(TextOrder),
    SendFile(FileOrder),
    FileRoute(RouteQuestion),
    AnswerOffer {
        item: ItemKey,
        decision: Decision,
    },
    MarkRead {
        items: Vec<ItemKey>,
    },
    Retry {
        item: ItemKey,
    },
    Cancel {
        item: ItemKey,
    },
    /// Recalls the user's own file, or ends another's.
    Release {
        item: ItemKey,
        #[serde(default)]
        #[ts(as = "Option<bool>", optional)]
        warn: bool,
        reason: Option<String>,
    },
    Extend {
        item: ItemKey,
    },
    DecideExtension {
        item: ItemKey,
        grant: bool,
    },
    ReleaseLog(AboutItem),
    DeferredList,
    StartSession {
        party: Party,
        #[serde(default)]
        #[ts(as = "Option<Priority>", optional)]
        priority: Priority,
        alias: Option<AliasId>,
    },
    EndSession {
        party: Party,
    },
    SetSessionPriority {
        party: Party,
        priority: Priority,
    },
    SetTransferPriority {
        item: ItemKey,
        priority: Priority,
    },
    Draft {
        party: Party,
        conversation: Option<ConversationId>,
    },
    SaveDraft {
        party: Party,
        conversation: Option<ConversationId>,
        text: String,
    },
    /// All of the user's, whole.
    Drafts,
    /// One with nothing in it is removed.
    KeepDraft {
        draft: KeptDraft,
    },
    InspectFile {
        path: PathBuf,
    },
    Thumbnail {
        item: ItemKey,
    },
    Find(Listing<ItemKey>),
    Spread(AboutItem),
    UnitRecord {
        user: UserId,
        filter: Filter,
        #[serde(default)]
        #[ts(as = "Option<Scope>", optional)]
        scope: Scope,
    },
    Overview {
        filter: Filter,
        /// Lists every unit that was sent a file, rather than the 20 that lack most.
        #[serde(default)]
        #[ts(as = "Option<bool>", optional)]
        every_unit: bool,
        #[serde(default)]
        #[ts(as = "Option<Scope>", optional)]
        scope: Scope,
    },
    Episodes(Listing<i64>),
    Names {
        #[serde(default)]
        #[ts(as = "Option<Scope>", optional)]
        scope: Scope,
    },
    /// With no path, it goes to the user's downloads.
    Export {
        filter: Filter,
        view: View,
        format: ExportFormat,
        path: Option<PathBuf>,
        #[serde(default)]
        #[ts(as = "Option<Scope>", optional)]
        scope: Scope,
    },
    IncidentReport(Writing),
    /// On the filter's document or item.
    Inquiry(Question),
    /// The same, for what befell the filter's recipient.
    Story(Question),
    Compliance(Question),
    /// Gives the hashes of a file, for a filter's `document`.
    IdentifyDocument {
        path: PathBuf,
    },
    Evidence(Writing),
    VerifyEvidence {
        path: PathBuf,
        /// The fingerprint of the key that must have signed it.
        key: Option<String>,
    },
    Holds,
    AddHold {
        name: String,
        filter: Filter,
    },
    RemoveHold {
        name: String,
    },
    Verify {
        head: Option<String>,
    },
    Backup {
        path: Option<PathBuf>,
    },
    Restore {
        path: PathBuf,
    },
    /// Opens a data folder or a shared archive to read its history or, with neither, leaves it.
    Review {
        path: Option<PathBuf>,
        archive_url: Option<String>,
    },
    ArchiveStatus,
    SendAgain {
        item: ItemKey,
        #[serde(default)]
        #[ts(as = "Option<bool>", optional)]
        include_rejected: bool,
    },
    /// From now. With no seconds, the deadline is removed.
    SetDeadline {
        item: ItemKey,
        seconds: Option<u32>,
        #[serde(default)]
        #[ts(as = "Option<u32>", optional)]
        chases: u32,
    },
    Overdue,
    /// The files on whose release there has lately been a step.
    LatelyReleased,
    FillIn {
        item: Option<ItemKey>,
    },
    Emergencies,
    EmergencyLog {
        before: Option<i64>,
        limit: Option<u32>,
    },
    RaiseAlert {
        group: GroupId,
        alias: Option<AliasId>,
    },
    Acknowledge {
        alarm: AlarmId,
    },
    AcknowledgeLink,
    CancelAlarm {
        alarm: AlarmId,
        /// As the user saw it. If it is another by now, nothing is cancelled.
        #[serde(default)]
        #[ts(optional)]
        priority: Option<Priority>,
    },
    CloseAlarm {
        alarm: AlarmId,
        verdict: Verdict,
        note: String,
    },
    EndOwnEmergency,
    SetAlias {
        alias: AliasId,
        active: bool,
        /// From whoever holds it, if the network allows only so many holders.
        #[serde(default)]
        #[ts(as = "Option<bool>", optional)]
        take_over: bool,
    },
    Units,
    Roster,
    /// With no parties, it asks all units but those that are signed out.
    Locate {
        #[serde(default)]
        #[ts(as = "Option<Vec<Party>>", optional)]
        parties: Vec<Party>,
    },
    /// The free units that are nearest to an alarm. It also has old positions asked for anew.
    Nearest {
        alarm: AlarmId,
    },
    /// Resolves once the server shows the change or, with `ask`, once the user's device has the request.
    MoveUser {
        group: GroupId,
        user: UserId,
        wanted: bool,
        #[serde(default)]
        #[ts(as = "Option<bool>", optional)]
        ask: bool,
    },
    /// On a lab, the map of its simulated city.
    City,
    ReadMap {
        offset: u64,
        length: u32,
    },
    LabUnits,
    /// On a lab, plays the units' part and the dispatcher's in a whole incident. It resolves at the end.
    PlayIncident {
        /// Between its steps. Four seconds by default.
        pause_ms: Option<u32>,
    },
    Steer {
        user: UserId,
        action: Action,
    },
    Faults {
        order: FaultOrder,
    },
    Broadcast {
        order: BroadcastOrder,
    },
    Keys {
        order: KeyOrder,
    },
    /// With `case`, this and the next two read the trace of that case of the suite.
    Trace {
        filter: TraceFilter,
        /// Only messages with a higher number.
        after: Option<u64>,
        limit: Option<usize>,
        case: Option<usize>,
    },
    TraceMessage {
        number: u64,
        case: Option<usize>,
    },
    /// With no path, it goes to the user's downloads.
    ExportTrace {
        filter: TraceFilter,
        format: TraceFormat,
        path: Option<PathBuf>,
        case: Option<usize>,
    },
    ClearTrace,
    /// Writes a ZIP file for whoever helps with a fault. With no path, it goes to the user's downloads.
    Diagnostics {
        path: Option<PathBuf>,
    },
    /// Hex, base64 or a SIP message. A capture goes as base64.
    Decode {
        text: String,
    },
    Suite,
    /// Each case runs on a lab of its own. With none named, all are run.
    RunSuite {
        #[serde(default)]
        #[ts(as = "Option<Vec<usize>>", optional)]
        cases: Vec<usize>,
        fault: Option<Fault>,
    },
    StopSuite,
    /// As JUnit XML.
    ExportSuite {
        path: Option<PathBuf>,
    },

    // The rest are the command line's and the scenarios', and have no form in JSON.
    #[serde(skip)]
    SendPayload(PayloadOrder),
    /// A tester's own octets, which are not stored.
    #[serde(skip)]
    SendRaw(RawRequest),
    /// Cancels an item and drops the copy of its file, unless the server has it after all.
    #[serde(skip)]
    Withdraw {
        item: ItemKey,
    },
    /// Resolves once the desk has tried to recall each file whose new version has gone.
    #[serde(skip)]
    RecallReplaced,
    /// Acts in a role until the desk closes, whatever the server says.
    #[serde(skip)]
    UseAlias {
        alias: AliasId,
    },
    /// The desk need not know of the alert. With no user, it is the desk's own.
    #[serde(skip)]
    CancelAlert {
        group: GroupId,
        user: Option<UserId>,
    },
    #[serde(skip)]
    EndGroupState {
        group: GroupId,
        state: Priority,
    },
    #[serde(skip)]
    ItemWithId {
        id: MessageId,
        scope: Scope,
    },
    /// With the stories of the units that were not in time.
    #[serde(skip)]
    WholeInquiry(Question),
    /// Warns if retention has deleted a part of the filter's span.
    #[serde(skip)]
    Removals(Question),
    #[serde(skip)]
    CopyToArchive(Address),
}

/// A page of a filtered list, newest first.
#[derive(Deserialize, TS, JsonSchema)]
#[serde(deny_unknown_fields)]
#[ts(optional_fields = nullable)]
pub struct Listing<Key> {
    pub filter: Filter,
    pub before: Option<Key>,
    pub limit: Option<u32>,
    #[serde(default)]
    #[ts(as = "Option<Scope>", optional)]
    pub scope: Scope,
}

#[derive(Deserialize, TS, JsonSchema)]
#[serde(deny_unknown_fields)]
#[ts(optional_fields = nullable)]
pub struct AboutItem {
    pub item: ItemKey,
    /// As in a filter.
    pub as_of: Option<String>,
    #[serde(default)]
    #[ts(as = "Option<Scope>", optional)]
    pub scope: Scope,
}

#[derive(Deserialize, TS, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Question {
    pub filter: Filter,
    #[serde(default)]
    #[ts(as = "Option<Scope>", optional)]
    pub scope: Scope,
}

/// The filter must have an incident, or both times and a group or a document.
#[derive(Deserialize, TS, JsonSchema)]
#[serde(deny_unknown_fields)]
#[ts(optional_fields = nullable)]
pub struct Writing {
    pub filter: Filter,
    /// With none, it goes to the user's downloads.
    pub path: Option<PathBuf>,
    #[serde(default)]
    #[ts(as = "Option<Scope>", optional)]
    pub scope: Scope,
}
