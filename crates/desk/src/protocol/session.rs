//! How things stand: the desk, its link and groups, and the settings.

use std::{collections::BTreeMap, net::SocketAddr, path::PathBuf};

use chrono::{DateTime, Utc};
use mcdata_client::{Affiliation, Nearby, StatusValue, config_text, keys::KeyStanding, rights::Right};
use mcdata_problem::{Code, Problem};
use mcdata_store::{Party, Wanted, shared::Address};
use mcdata_wire::{AliasId, GroupId, Position, Priority, UserId};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use ts_rs::TS;

use super::{Checkup, HistoryView, ReceivingPolicy, SavedProfile};

/// What is not allowed, each with the reason.
pub type Denied = BTreeMap<Right, String>;

/// All that a screen needs before it shows any item.
#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct Session {
    pub version: String,
    pub settings: Settings,
    /// Absent at first start and after signing out.
    pub desk: Option<DeskView>,
    /// Absent if there is neither a desk nor a folder under review.
    pub history: Option<HistoryView>,
    pub saved_profile: Option<ProfileForm>,
    /// The profile was given at start, so it cannot be changed or signed out of.
    pub fixed: bool,
    /// Standing warnings.
    pub notices: Vec<Problem>,
    pub profiles: Vec<SavedProfile>,
    /// The running or the latest one, until it is dismissed.
    pub checkup: Option<Checkup>,
    /// The network of the chosen profile, if there is no desk because nobody has signed in.
    pub awaits_sign_in: Option<String>,
}

#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct DeskView {
    pub user: UserId,
    pub name: String,
    pub simulation: bool,
    pub link: Link,
    pub groups: Vec<GroupView>,
    /// Everyone whom the profile names, apart from the user.
    pub contacts: Vec<Contact>,
    /// Towards one user.
    pub limits: Limits,
    pub data_dir: PathBuf,
    /// Without them, a priority text or file changes no group's state.
    pub extensions: bool,
    pub aliases: Vec<AliasView>,
    pub statuses: Vec<StatusValue>,
    /// The network is a lab that can be steered.
    pub steerable: bool,
    pub position: Option<Position>,
    pub sessions: Vec<TextSession>,
    /// Towards a user who is not a contact.
    pub denied: Denied,
    /// By browser, rather than with a fixed token.
    pub signs_in: bool,
    /// The one in use, or last tried.
    pub proxy: String,
    pub encrypted: bool,
    /// A broadcast bearer is being received.
    pub hears_broadcast: bool,
    /// Set while the desk works with no server. `link` then says whether it is listening.
    pub off_network: Option<OffNetwork>,
    /// Empty if the network has no key server.
    pub keys: Vec<KeyView>,
    /// They will be there after a restart, which takes a keyring.
    pub keys_stored: bool,
    /// What is sent to one user is encrypted from end to end.
    pub protects_one_to_one: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum KeyKind {
    Identity,
    Signalling,
    Group,
}

/// How a key stands that the network calls for.
#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct KeyView {
    pub kind: KeyKind,
    pub group: Option<GroupId>,
    pub group_name: Option<String>,
    pub state: KeyStanding,
    pub id: Option<String>,
    /// When it runs out with none to follow it.
    pub until: Option<DateTime<Utc>>,
    pub running_out: bool,
    /// A security gateway has it too.
    pub shared: bool,
    /// Why the latest that was asked for, or that came, is not held.
    pub fault: Option<String>,
}

#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct OffNetwork {
    /// Where the desk listens, once it does.
    pub address: Option<SocketAddr>,
    pub nearby: Vec<Nearby>,
}

/// While it is open, texts with its party travel inside it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct TextSession {
    pub party: Party,
    pub opened_by: Option<UserId>,
    pub priority: Priority,
    pub since: DateTime<Utc>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct AliasView {
    pub id: AliasId,
    pub name: String,
    /// The desk activates it at each sign-in.
    pub wanted: bool,
    /// The server's word.
    pub active: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Link {
    pub state: LinkState,
    pub since: DateTime<Utc>,
    pub reason: Option<Problem>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LinkState {
    /// The first attempt to sign in has not ended.
    Connecting,
    Up,
    Down,
}

#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct GroupView {
    pub id: GroupId,
    pub name: String,
    pub members: Vec<UserId>,
    /// Absent until the server has said.
    pub affiliated: Option<bool>,
    pub wanted: bool,
    pub affiliation: Affiliation,
    pub denied: Denied,
    pub limits: Limits,
    pub statuses: Vec<StatusValue>,
}

#[derive(Debug, Clone, Serialize, TS, JsonSchema)]
pub struct Contact {
    pub id: UserId,
    pub name: String,
    pub denied: Denied,
}

/// In octets.
#[derive(Debug, Clone, Copy, Serialize, TS, JsonSchema)]
pub struct Limits {
    pub file_size: u64,
    pub text_size: u64,
    /// A longer text takes the media plane.
    pub signalling_size: u64,
    /// The largest file that goes inside signalling, if any does.
    pub inline_file_size: Option<u64>,
    /// The network makes a file no larger than this mandatory.
    pub auto_receive_size: Option<u64>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    #[serde(deserialize_with = "config_text::any_case")]
    pub theme: Theme,
    #[serde(deserialize_with = "config_text::any_case")]
    pub language: Language,
    pub notifications: bool,
    /// The reports that the composer asks for with a text. The file leaves the key out for none.
    #[serde(default)]
    pub text_reports: Option<Wanted>,
    pub quick_texts: Vec<String>,
    /// Raise an alert along with an emergency text or file to a group.
    pub alert_with_emergency: bool,
    /// Sent to a unit when its alert is acknowledged.
    pub acknowledge_text: Option<String>,
    /// With `{z}`, `{x}` and `{y}`.
    pub map_tiles_url: Option<String>,
    /// A PMTiles file, which is used rather than the URL.
    pub map_file: Option<PathBuf>,
    pub applications: Vec<Application>,
    pub receiving: ReceivingPolicy,
    /// History that is older is deleted, with its files.
    pub retention_days: Option<u32>,
    /// The PostgreSQL database that the desk copies its history to.
    pub archive_url: Option<String>,
    /// Shows Trace, IDs, hashes and paths on a real network too.
    pub tester_tools: bool,
    /// The desk asks all units for their positions so often.
    pub locate_every_seconds: Option<u32>,
    /// The words of the statuses in which a unit is free.
    pub free_statuses: Vec<String>,
}

/// The program that is given an application's payloads.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Application {
    /// A number up to 255, or a name.
    #[serde(deserialize_with = "config_text::text_or_number")]
    pub id: String,
    pub program: PathBuf,
    #[serde(default)]
    pub arguments: Vec<String>,
}

impl Settings {
    pub(crate) const SHORTEST_ROUND: u32 = 5;

    pub fn archive(&self) -> Result<Option<Address>, Problem> {
        self.archive_url.as_deref().filter(|url| !url.trim().is_empty()).map(str::parse).transpose()
    }

    /// A table, such as `receiving`, is changed key by key too.
    pub(crate) fn with(&self, changes: Map<String, Value>) -> Result<Self, Problem> {
        let mut all = json!(self);
        for (key, change) in changes {
            match (all.as_object_mut().map(|all| all.entry(key).or_insert(Value::Null)), change) {
                (Some(Value::Object(table)), Value::Object(change)) => table.extend(change),
                (value, change) => value.into_iter().for_each(|it| *it = change.clone()),
            }
        }
        serde_json::from_value(all)
            .map_err(|error| Problem::new(Code::BadSettings, format!("That is not a setting: {error}.")))
    }

    /// What was wrong already must not keep another setting from being saved.
    pub(crate) fn check(&self, before: &Self) -> Result<(), Problem> {
        if self.retention_days == Some(0) && before.retention_days != Some(0) {
            let sentence = "History must be kept for a day at least. Give more days, or turn retention off.";
            return Err(Problem::new(Code::BadSettings, sentence));
        }
        if self.locate_every_seconds.is_some_and(|it| it < Self::SHORTEST_ROUND)
            && self.locate_every_seconds != before.locate_every_seconds
        {
            return Err(Problem::new(
                Code::BadSettings,
                "Positions can be asked for every 5 seconds at most. Give a longer time.",
            ));
        }
        if self.archive_url == before.archive_url { Ok(()) } else { self.archive().map(drop) }
    }
}

impl Default for Settings {
    fn default() -> Self {
        let quick_texts = ["Received, thank you.", "Report your status.", "Stand by.", "Return to station."];
        Self {
            theme: Theme::System,
            language: Language::En,
            notifications: true,
            text_reports: Some(Wanted::Both),
            quick_texts: quick_texts.map(str::to_owned).into(),
            alert_with_emergency: false,
            acknowledge_text: None,
            map_tiles_url: None,
            map_file: None,
            applications: Vec::new(),
            receiving: ReceivingPolicy::default(),
            retention_days: None,
            archive_url: None,
            tester_tools: false,
            locate_every_seconds: None,
            free_statuses: ["Available", "Disponible"].map(str::to_owned).into(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Theme {
    System,
    Dark,
    Light,
}

/// The language of the window's words.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Language {
    En,
    Fr,
}

/// A profile as typed. The token is never read back, and an empty one keeps the saved one.
#[derive(Debug, Clone, Serialize, Deserialize, TS, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ProfileForm {
    pub user: String,
    pub name: String,
    pub server: String,
    pub proxy: String,
    pub content_url: String,
    pub token: String,
    pub groups: Vec<GroupForm>,
}

#[derive(Debug, Clone, Serialize, Deserialize, TS, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct GroupForm {
    pub id: String,
    pub name: String,
    pub members: Vec<String>,
}
