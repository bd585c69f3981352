//! A desk's commands, as methods.

use std::ops::Deref;

use futures_util::FutureExt;
use mcdata_desk::{
    AlarmId, AliasId, Command, Decision, Desk, FileOrder, GroupId, IncidentAct, IncidentChange,
    IncidentOrder, Item, ItemKey, Locating, MessageId, NearUnit, Party, PayloadOrder, Priority, Problem,
    Roster, TextOrder, TextSession, UserId, Verdict,
};

#[derive(Clone)]
pub(crate) struct Controls(pub(crate) Desk);

impl Deref for Controls {
    type Target = Desk;

    fn deref(&self) -> &Desk {
        &self.0
    }
}

macro_rules! commands {
    ($run:ident: $($name:ident($($argument:ident: $kind:ty),*) -> $value:ty => $command:expr;)*) => {
        $(pub(crate) async fn $name(&self, $($argument: $kind),*) -> Result<$value, Problem> {
            use Command::*;
            self.$run($command).await
        })*
    };
}

impl Controls {
    commands! { ask:
        send_text(order: TextOrder) -> Item => SendText(order);
        send_file(order: FileOrder) -> Item => SendFile(order);
        send_payload(order: PayloadOrder) -> MessageId => SendPayload(order);
        open_incident(order: IncidentOrder) -> IncidentChange => OpenIncident(order);
        change_incident(name: &str, act: IncidentAct) -> IncidentChange => ChangeIncident { incident: name.into(), act };
        outbox() -> Vec<Item> => Outbox;
        send_again(item: ItemKey, include_rejected: bool) -> Vec<UserId> => SendAgain { item, include_rejected };
        overdue() -> Vec<Item> => Overdue;
        fill_in(item: Option<ItemKey>) -> usize => FillIn { item };
        deferred_list() -> Vec<Item> => DeferredList;
        roster() -> Roster => Roster;
        locate(parties: Vec<Party>) -> Locating => Locate { parties };
        nearest(alarm: AlarmId) -> Vec<NearUnit> => Nearest { alarm };
    }

    commands! { tell:
        retry(item: ItemKey) -> () => Retry { item };
        cancel(item: ItemKey) -> () => Cancel { item };
        set_deadline(item: ItemKey, seconds: Option<u32>, chases: u32) -> () =>
            SetDeadline { item, seconds, chases };
        mark_read(items: Vec<ItemKey>) -> () => MarkRead { items };
        answer_offer(item: ItemKey, decision: Decision) -> () => AnswerOffer { item, decision };
        release(item: ItemKey, warn: bool, reason: Option<String>) -> () => Release { item, warn, reason };
        extend(item: ItemKey) -> () => Extend { item };
        decide_extension(item: ItemKey, grant: bool) -> () => DecideExtension { item, grant };
        start_session(party: &Party, priority: Priority, alias: Option<AliasId>) -> () =>
            StartSession { party: party.clone(), priority, alias };
        end_session(party: &Party) -> () => EndSession { party: party.clone() };
        set_session_priority(party: &Party, priority: Priority) -> () =>
            SetSessionPriority { party: party.clone(), priority };
        set_transfer_priority(item: ItemKey, priority: Priority) -> () =>
            SetTransferPriority { item, priority };
        set_affiliation(group: &GroupId, wanted: bool) -> () =>
            SetAffiliation { group: group.clone(), wanted };
        set_alias(alias: &AliasId, active: bool) -> () => SetAlias { alias: alias.clone(), active, take_over: false };
        take_over(alias: &AliasId) -> () => SetAlias { alias: alias.clone(), active: true, take_over: true };
        move_user(group: &GroupId, user: &UserId, wanted: bool, ask: bool) -> () =>
            MoveUser { group: group.clone(), user: user.clone(), wanted, ask };
        acknowledge(alarm: AlarmId) -> () => Acknowledge { alarm };
        close_alarm(alarm: AlarmId, verdict: Verdict, note: &str) -> () =>
            CloseAlarm { alarm, verdict, note: note.into() };
        cancel_alarm(alarm: AlarmId) -> () => CancelAlarm { alarm, priority: None };
        cancel_alarm_as_seen(alarm: AlarmId, priority: Option<Priority>) -> () =>
            CancelAlarm { alarm, priority };
        cancel_alert(group: &GroupId, user: &UserId) -> () =>
            CancelAlert { group: group.clone(), user: Some(user.clone()) };
        end_group_state(group: &GroupId, state: Priority) -> () =>
            EndGroupState { group: group.clone(), state };
        end_own_emergency() -> () => EndOwnEmergency;
    }

    /// These three wait for neither the disk nor the link.
    pub(crate) fn raise_alert(&self, group: &GroupId, alias: Option<AliasId>) -> AlarmId {
        self.ask(Command::RaiseAlert { group: group.clone(), alias }).now_or_never().unwrap().unwrap()
    }

    pub(crate) fn acknowledge_link(&self) {
        self.tell(Command::AcknowledgeLink).now_or_never().unwrap().unwrap();
    }

    pub(crate) fn reconnect(&self) {
        self.tell(Command::Reconnect).now_or_never().unwrap().unwrap();
    }

    pub(crate) fn sessions(&self) -> Vec<TextSession> {
        self.view().sessions
    }
}
