//! The alarms that are open at this desk, whoever is signed in.

use chrono::{DateTime, Utc};
use mcdata_problem::{Code, Problem};
use mcdata_wire::{AlarmId, AliasId, GroupId, MessageId, Position, Priority, UserId, xml::AdHoc};
use rusqlite::{Row, named_params, params};
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use crate::{
    ItemKey, Reader, Result, Writer,
    column::{Columns, Text, Time, worded_enum},
};

worded_enum! {
    AlarmKind {
        /// One user's call for help on one group.
        Alert = "alert",
        /// A group's state of emergency or imminent peril.
        Group = "group",
        /// A text, file or session with a priority of its own, or a further unit's call in a group's state. It cannot be cancelled.
        Item = "item",
    }
}

worded_enum! {
    /// For one's own alert these are the states of MDEA (TS 24.282 annex G.4), and for a group those of MDEG and MDIG.
    AlarmState {
        /// Ours, and the server has not yet taken it.
        Raising = "raising",
        Active = "active",
        /// It stands until the server confirms.
        Cancelling = "cancelling",
        Cancelled = "cancelled",
        /// Ours, and the server would not take it.
        Refused = "refused",
    }
}

/// Something that needs the dispatcher: a row of the emergency strip.
#[derive(Debug, Clone, PartialEq, Serialize, TS, JsonSchema)]
pub struct Alarm {
    pub id: AlarmId,
    pub kind: AlarmKind,
    pub priority: Priority,
    pub state: AlarmState,
    pub group: Option<GroupId>,
    /// Who raised it, if that is known.
    pub user: Option<UserId>,
    /// Raised by the user who is signed in.
    pub own: bool,
    pub alias: Option<AliasId>,
    pub organisation: Option<String>,
    pub position: Option<Position>,
    /// Its group is then one that the network made for it.
    pub ad_hoc: Option<AdHoc>,
    pub item: Option<ItemKey>,
    pub raised_at: DateTime<Utc>,
    pub acknowledged_at: Option<DateTime<Utc>>,
    pub acknowledged_by: Option<UserId>,
    pub cancelled_at: Option<DateTime<Utc>>,
    pub cancelled_by: Option<UserId>,
    /// Set from when the desk could not hear its group, or the server took the user's alert, until the server says
    /// that it stands.
    pub unconfirmed_since: Option<DateTime<Utc>>,
    /// What raised it could not be opened or verified, so any of it may be false.
    pub unverified: bool,
    /// Its item came from the message store. `raised_at` is when that was sent.
    pub recovered: bool,
    /// It travels with no server, so nothing vouches for its sender. Once it is unconfirmed, contact is lost.
    pub off_network: bool,
    pub problem: Option<Problem>,
}

impl Alarm {
    /// One that stands and rings, and names nobody yet.
    pub fn new(kind: AlarmKind, priority: Priority, raised_at: DateTime<Utc>) -> Self {
        Self {
            id: AlarmId::random(),
            kind,
            priority,
            state: AlarmState::Active,
            group: None,
            user: None,
            own: false,
            alias: None,
            organisation: None,
            position: None,
            ad_hoc: None,
            item: None,
            raised_at,
            acknowledged_at: None,
            acknowledged_by: None,
            cancelled_at: None,
            cancelled_by: None,
            unconfirmed_since: None,
            unverified: false,
            recovered: false,
            off_network: false,
            problem: None,
        }
    }

    pub fn stands(&self) -> bool {
        matches!(self.state, AlarmState::Raising | AlarmState::Active | AlarmState::Cancelling)
    }

    pub fn rings(&self) -> bool {
        self.acknowledged_at.is_none()
    }

    /// It may have been anything, so it rings until somebody has looked.
    fn damaged(row: &Row<'_>) -> Option<Self> {
        let sentence = "The record of this alarm is damaged. Ask by radio whether help is still needed.";
        let raised_at = row.time("raised_at").unwrap_or_else(|_| Utc::now());
        Some(Self {
            id: row.id("id").ok()?,
            group: row.id("group_id").ok(),
            user: row.id("user").ok(),
            position: row.position().unwrap_or_default(),
            problem: Some(Problem::new(Code::DamagedDatabase, sentence)),
            ..Self::new(AlarmKind::Item, Priority::Emergency, raised_at)
        })
    }
}

impl Writer<'_> {
    /// Its item may have been removed since it rang.
    pub fn save_alarm(&self, alarm: &Alarm) -> Result<()> {
        let problem = alarm.problem.as_ref();
        self.execute(
            "REPLACE INTO alarms (id, kind, priority, state, group_id, user, alias, organisation, latitude, longitude,
                                  item, raised_at, acknowledged_at, acknowledged_by, cancelled_at, cancelled_by,
                                  unconfirmed_since, problem_code, problem_message, problem_sip_status, problem_warning,
                                  is_ad_hoc, criteria, information, unverified, recovered, off_network)
             VALUES (:id, :kind, :priority, :state, :group, :user, :alias, :organisation, :latitude, :longitude,
                     (SELECT key FROM items WHERE key = :item),
                     :raised_at, :acknowledged_at, :acknowledged_by, :cancelled_at, :cancelled_by,
                     :unconfirmed_since, :code, :message, :sip_status, :warning, :is_ad_hoc, :criteria, :information,
                     :unverified, :recovered, :off_network)",
            named_params! {
                ":id": Text(alarm.id),
                ":kind": alarm.kind,
                ":priority": Text(alarm.priority),
                ":state": alarm.state,
                ":group": alarm.group.as_ref().map(Text),
                ":user": alarm.user.as_ref().map(Text),
                ":alias": alarm.alias.as_ref().map(Text),
                ":organisation": alarm.organisation,
                ":latitude": alarm.position.map(|it| it.latitude),
                ":longitude": alarm.position.map(|it| it.longitude),
                ":is_ad_hoc": alarm.ad_hoc.is_some(),
                ":criteria": alarm.ad_hoc.as_ref().and_then(|it| it.criteria.as_ref()),
                ":information": alarm.ad_hoc.as_ref().and_then(|it| it.information.as_ref()),
                ":item": alarm.item,
                ":unverified": alarm.unverified,
":recovered": alarm.recovered,
":off_network": alarm.off_network,
                ":raised_at": Time(alarm.raised_at),
                ":acknowledged_at": alarm.acknowledged_at.map(Time),
                ":acknowledged_by": alarm.acknowledged_by.as_ref().map(Text),
                ":cancelled_at": alarm.cancelled_at.map(Time),
                ":cancelled_by": alarm.cancelled_by.as_ref().map(Text),
                ":unconfirmed_since": alarm.unconfirmed_since.map(Time),
                ":code": problem.map(|it| it.code.as_str()),
                ":message": problem.map(|it| &it.message),
                ":sip_status": problem.and_then(|it| it.sip_status),
                ":warning": problem.and_then(|it| it.warning),
            },
        )
        .map(drop)
    }

    pub fn set_alarm_item(&self, id: AlarmId, item: ItemKey) -> Result<()> {
        self.execute("UPDATE alarms SET item = ? WHERE id = ? AND kind = 'item'", params![item, Text(id)])
            .map(drop)
    }

    /// Notes that the changes to the alarms in one run of a desk are stored up to this number.
    pub fn set_journal_mark(&self, run: MessageId, next: u64) -> Result<()> {
        self.set_value("journal", &format!("{run} {next}"))
    }

    pub fn set_hears(&self, hears: bool) -> Result<()> {
        self.set_value("hears", &hears.to_string())
    }

    pub fn remove_alarm(&self, id: AlarmId) -> Result<()> {
        self.execute("DELETE FROM alarms WHERE id = ?", [Text(id)]).map(drop)
    }
}

impl Reader<'_> {
    /// Oldest first, as `viewer` sees them.
    pub fn alarms(&self, viewer: Option<&UserId>) -> Result<Vec<Alarm>> {
        let read = |row: &Row<'_>| -> rusqlite::Result<Alarm> {
            let user = row.optional_id("user")?;
            let ad_hoc = AdHoc { criteria: row.get("criteria")?, information: row.get("information")? };
            Ok(Alarm {
                id: row.id("id")?,
                kind: row.get("kind")?,
                priority: row.id("priority")?,
                state: row.get("state")?,
                group: row.optional_id("group_id")?,
                own: user.is_some() && user.as_ref() == viewer,
                user,
                alias: row.optional_id("alias")?,
                organisation: row.get("organisation")?,
                position: row.position()?,
                ad_hoc: row.get::<_, bool>("is_ad_hoc")?.then_some(ad_hoc),
                item: row.get("item")?,
                raised_at: row.time("raised_at")?,
                acknowledged_at: row.optional_time("acknowledged_at")?,
                acknowledged_by: row.optional_id("acknowledged_by")?,
                cancelled_at: row.optional_time("cancelled_at")?,
                cancelled_by: row.optional_id("cancelled_by")?,
                unconfirmed_since: row.optional_time("unconfirmed_since")?,
                unverified: row.get("unverified")?,
                recovered: row.get("recovered")?,
                off_network: row.get("off_network")?,
                problem: row.problem()?,
            })
        };
        let sql = "SELECT * FROM alarms ORDER BY raised_at";
        let alarms = self.rows(sql, [], |row| Ok(read(row).ok().or_else(|| Alarm::damaged(row))))?;
        Ok(alarms.into_iter().flatten().collect())
    }

    pub fn journal_mark(&self, run: MessageId) -> Result<u64> {
        let mark = self.value("journal")?.unwrap_or_default();
        Ok(mark.strip_prefix(&format!("{run} ")).and_then(|next| next.parse().ok()).unwrap_or_default())
    }

    /// Whether the emergency log's last word is that the desk hears. `None` if no desk has kept watch here.
    pub fn hears(&self) -> Result<Option<bool>> {
        Ok(self.value("hears")?.and_then(|it| it.parse().ok()))
    }

    /// The senders and IDs of the latest texts and files that came with a priority.
    pub fn latest_calls(&self) -> Result<Vec<(Option<UserId>, MessageId)>> {
        let sql =
            "SELECT sender, id FROM items WHERE priority = ? AND NOT outgoing ORDER BY key DESC LIMIT 1000";
        let of = |priority| {
            self.rows(sql, [Text(priority)], |row| Ok((row.optional_id("sender")?, row.id("id")?)))
        };
        Ok([of(Priority::Emergency)?, of(Priority::ImminentPeril)?].concat())
    }
}
