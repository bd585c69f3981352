//! The alarms that are open at this desk, whoever is signed in.

use chrono::{DateTime, Utc};
use mcdata_wire::{AlarmId, AliasId, GroupId, Position, Priority, UserId};
use rusqlite::named_params;
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use crate::{
    ItemKey, Problem, Reader, Result, Writer,
    column::{Columns, Text, Time, worded_enum},
};

worded_enum! {
    AlarmKind {
        /// One user's call for help on one group.
        Alert = "alert",
        /// A group's state of emergency or imminent peril.
        Group = "group",
        /// A priority text or file that nothing else accounts for. It cannot be cancelled.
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
    pub item: Option<ItemKey>,
    pub raised_at: DateTime<Utc>,
    pub acknowledged_at: Option<DateTime<Utc>>,
    pub acknowledged_by: Option<UserId>,
    pub cancelled_at: Option<DateTime<Utc>>,
    pub cancelled_by: Option<UserId>,
    /// Set from the loss of the link until the server repeats it.
    pub unconfirmed_since: Option<DateTime<Utc>>,
    pub problem: Option<Problem>,
}

impl Alarm {
    pub fn stands(&self) -> bool {
        matches!(self.state, AlarmState::Raising | AlarmState::Active | AlarmState::Cancelling)
    }
}

impl Writer<'_> {
    pub fn save_alarm(&self, alarm: &Alarm) -> Result<()> {
        let problem = alarm.problem.as_ref();
        self.execute(
            "REPLACE INTO alarms (id, kind, priority, state, group_id, user, alias, organisation, latitude, longitude,
                                  item, raised_at, acknowledged_at, acknowledged_by, cancelled_at, cancelled_by,
                                  unconfirmed_since, problem_code, problem_message, problem_sip_status, problem_warning)
             VALUES (:id, :kind, :priority, :state, :group, :user, :alias, :organisation, :latitude, :longitude,
                     :item, :raised_at, :acknowledged_at, :acknowledged_by, :cancelled_at, :cancelled_by,
                     :unconfirmed_since, :code, :message, :sip_status, :warning)",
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
                ":item": alarm.item,
                ":raised_at": Time(alarm.raised_at),
                ":acknowledged_at": alarm.acknowledged_at.map(Time),
                ":acknowledged_by": alarm.acknowledged_by.as_ref().map(Text),
                ":cancelled_at": alarm.cancelled_at.map(Time),
                ":cancelled_by": alarm.cancelled_by.as_ref().map(Text),
                ":unconfirmed_since": alarm.unconfirmed_since.map(Time),
                ":code": problem.map(|it| &it.code),
                ":message": problem.map(|it| &it.message),
                ":sip_status": problem.and_then(|it| it.sip_status),
                ":warning": problem.and_then(|it| it.warning),
            },
        )
        .map(drop)
    }

    pub fn remove_alarm(&self, id: AlarmId) -> Result<()> {
        self.execute("DELETE FROM alarms WHERE id = ?", [Text(id)]).map(drop)
    }
}

impl Reader<'_> {
    /// Oldest first, as `viewer` sees them.
    pub fn alarms(&self, viewer: Option<&UserId>) -> Result<Vec<Alarm>> {
        self.rows("SELECT * FROM alarms ORDER BY raised_at", [], |row| {
            let user = row.optional_id("user")?;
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
                item: row.get("item")?,
                raised_at: row.time("raised_at")?,
                acknowledged_at: row.optional_time("acknowledged_at")?,
                acknowledged_by: row.optional_id("acknowledged_by")?,
                cancelled_at: row.optional_time("cancelled_at")?,
                cancelled_by: row.optional_id("cancelled_by")?,
                unconfirmed_since: row.optional_time("unconfirmed_since")?,
                problem: row.problem()?,
            })
        })
    }
}
