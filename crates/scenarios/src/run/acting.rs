//! Has a user's desk carry out an act, and waits for the server's word on it.

use std::{fs, time::Duration};

use chrono::Utc;
use futures_util::TryFutureExt;
use mcdata_client::RawRequest;
use mcdata_desk::{
    AlarmId, AlarmState, Code, Command, ConversationId, Decision, Desk, Event, FileOrder, GroupId, Item,
    ItemState, MessageId, PayloadOrder, Priority, Problem, TextOrder, Via,
};
use mcdata_wire::Service;
use tokio::time::sleep;

use super::case_run::CaseRun;
use crate::{
    scenario::{Act, Action, Alert, Membership, Move, Options, Role, Session},
    scratch,
};

const POLL: Duration = Duration::from_millis(10);

impl CaseRun<'_> {
    pub(super) async fn act(&mut self, user: &str, action: &Action) -> Result<(), Problem> {
        self.actor(user)?.profile.trial.headers.lock().clone_from(&action.headers);
        let desk = match action.act {
            Act::SignIn { off_network, watch } => {
                self.actor(user)?.profile.trial.keeps_to_itself = !watch;
                return self.sign_in(user, off_network).await;
            }
            _ => self.actor(user)?.desk()?,
        };
        match action.act {
            Act::SendAgain { .. } => self.names.note_sent_again(self.id_of(action)?),
            Act::Accept | Act::Reject | Act::Defer
                if !self.names.offers_of(self.id_of(action)?).is_empty() =>
            {
                while self.item(&desk, action).await?.state == ItemState::Rejected {
                    self.listen(user, POLL).await?;
                }
            }
            _ => {}
        }
        let item = || self.item(&desk, action).map_ok(|it| it.key);
        let names = &self.names;
        let command = match &action.act {
            Act::SignIn { .. } | Act::SignOut => {
                self.actor(user)?.sign_out().await;
                return Ok(());
            }
            Act::Send { .. } | Act::SendStatus { .. } | Act::SendFile { .. } => {
                return self.send(user, &desk, action).await;
            }
            Act::SendPayload { target, text, application, metadata } => {
                let order = PayloadOrder {
                    to: names.party(target)?,
                    application: application.clone(),
                    data: text.clone().into(),
                    metadata: metadata.clone(),
                };
                let id = desk.ask(Command::SendPayload(order)).await?;
                self.names.note_sent(action.label.as_ref(), id, ConversationId::random());
                return Ok(());
            }
            Act::SendRaw { .. } => return self.send_raw(&desk, action).await,
            Act::Deferred => {
                let id = self.id_of(action)?;
                let listed: Vec<Item> = desk.ask(Command::DeferredList).await?;
                let missing = || Problem::new(Code::NotListed, "The server's list does not have that file.");
                return listed.iter().find(|item| item.id == id).map(drop).ok_or_else(missing);
            }
            Act::Alert(Alert::Raise { group }) => return raise_alert(&desk, names.id(group)?).await,
            Act::Alert(Alert::Cancel { group, user }) => {
                Command::CancelAlert { group: names.id(group)?, user: names.optional(user.as_ref())? }
            }
            Act::Alert(Alert::End { group: None }) => Command::EndOwnEmergency,
            Act::Alert(Alert::End { group: Some(group) }) => {
                let group: GroupId = names.id(group)?;
                let alarms = desk.emergencies().alarms.into_iter();
                let standing = alarms.filter(|it| it.stands() && it.group.as_ref() == Some(&group));
                let state = standing.map(|it| it.priority).max().unwrap_or(Priority::Emergency);
                Command::EndGroupState { state, group }
            }
            Act::SendAgain { include_rejected } => {
                Command::SendAgain { item: item().await?, include_rejected: *include_rejected }
            }
            Act::Read => Command::MarkRead { items: vec![item().await?] },
            Act::Accept => Command::AnswerOffer { item: item().await?, decision: Decision::Accept },
            Act::Reject => Command::AnswerOffer { item: item().await?, decision: Decision::Reject },
            Act::Defer => Command::AnswerOffer { item: item().await?, decision: Decision::Defer },
            Act::Release { warn, reason } => {
                Command::Release { item: item().await?, warn: *warn, reason: reason.clone() }
            }
            Act::Extend => Command::Extend { item: item().await? },
            Act::GrantExtension => Command::DecideExtension { item: item().await?, grant: true },
            Act::RefuseExtension => Command::DecideExtension { item: item().await?, grant: false },
            Act::FillIn => Command::FillIn { item: Some(item().await?) },
            Act::Alias(it @ (Role::Activate { alias, .. } | Role::Deactivate { alias })) => {
                let take_over = matches!(it, Role::Activate { take_over: true, .. });
                Command::SetAlias {
                    alias: names.id(alias)?,
                    active: matches!(it, Role::Activate { .. }),
                    take_over,
                }
            }
            Act::Locate(target) => Command::Locate { parties: vec![names.party(target)?] },
            Act::Group(
                it @ (Membership::Join(Move { group, user, ask })
                | Membership::Leave(Move { group, user, ask })),
            ) => {
                let wanted = matches!(it, Membership::Join { .. });
                match names.optional(user.as_ref())? {
                    Some(user) => Command::MoveUser { group: names.id(group)?, user, wanted, ask: *ask },
                    None => Command::SetAffiliation { group: names.id(group)?, wanted },
                }
            }
            Act::Session(Session::Start(it)) => Command::StartSession {
                party: names.party(&it.target)?,
                priority: it.urgency.into(),
                alias: names.optional(it.alias.as_ref())?,
            },
            Act::Session(Session::Priority(it)) => {
                Command::SetSessionPriority { party: names.party(&it.target)?, priority: it.urgency.into() }
            }
            Act::Session(Session::End(target)) => Command::EndSession { party: names.party(target)? },
        };
        desk.tell(command).await
    }

    fn id_of(&self, action: &Action) -> Result<MessageId, Problem> {
        let sent = action.item.as_ref().and_then(|label| self.names.sent(label));
        sent.map(|it| it.id)
            .ok_or_else(|| Problem::new(Code::NotSent, "What this step is about was never sent."))
    }

    /// Waits until this desk has what the deed is about.
    async fn item(&self, desk: &Desk, action: &Action) -> Result<Item, Problem> {
        let first = self.id_of(action)?;
        loop {
            for id in self.names.offers_of(first).into_iter().chain([first]) {
                if let Some(item) = desk.history().item_with_id(id).await? {
                    return Ok(item);
                }
            }
            sleep(POLL).await;
        }
    }

    async fn send(&mut self, user: &str, desk: &Desk, action: &Action) -> Result<(), Problem> {
        let (Act::Send { options, .. } | Act::SendStatus { options, .. } | Act::SendFile { options, .. }) =
            &action.act
        else {
            return Ok(());
        };
        let Options { target, alias, reply, no_wait, .. } = options;
        let (to, alias, priority) =
            (self.names.party(target)?, self.names.optional(alias.as_ref())?, options.urgency.into());
        let reply_to = if *reply { Some(self.item(desk, action).await?.id) } else { None };
        let text = TextOrder { reply_to, priority, alias: alias.clone(), ..TextOrder::new(to.clone(), "") };
        let command = match &action.act {
            Act::SendFile { file, size, via, mandatory, no_report, only, available_for, .. } => {
                let path = file.as_ref().map_or(self.fixture.server().folder().join("simulated.bin"), |it| {
                    self.scenario.folder.join(it)
                });
                if let Some(size) = *size {
                    fs::write(&path, scratch::content(size as usize)).map_err(scratch::unusable)?;
                }
                let only = only.iter().map(|name| self.names.id(name)).collect::<Result<_, _>>()?;
                let via = Some(if desk.profile().is_off_network { Via::Direct } else { *via });
                Command::SendFile(FileOrder {
                    reply_to,
                    priority,
                    alias,
                    only,
                    via,
                    mandatory: *mandatory,
                    no_report: *no_report,
                    available_for: *available_for,
                    ..FileOrder::new(to, path)
                })
            }
            Act::Send { text: words, report, size, .. } => {
                let dots = ".".repeat(usize::from(size.unwrap_or_default()).saturating_sub(words.len()));
                Command::SendText(TextOrder { text: format!("{words}{dots}"), wanted: *report, ..text })
            }
            Act::SendStatus { status, .. } => Command::SendText(TextOrder { status: Some(*status), ..text }),
            _ => return Ok(()),
        };
        let item: Item = desk.ask(command).await?;
        self.names.note_sent(action.label.as_ref(), item.id, item.conversation);
        // The server answers a file on the media plane only once a recipient has, which a later step brings about.
        let is_on_media = matches!(action.act, Act::SendFile { via: Via::Media, .. });
        if action.refused.is_none() && (*no_wait || is_on_media) {
            self.unawaited.push((self.place, user.to_owned(), item.id));
            return Ok(());
        }
        let answer = |event: &Event| match event {
            Event::Sent { id } if *id == item.id => Some(Ok(())),
            Event::Error { problem, id } if *id == Some(item.id) => Some(Err(problem.clone())),
            _ => None,
        };
        self.actor(user)?.claim(answer).await
    }

    async fn send_raw(&mut self, desk: &Desk, action: &Action) -> Result<(), Problem> {
        let Act::SendRaw { to, group, fd, signalling, payload } = &action.act else { return Ok(()) };
        let (id, conversation) = (MessageId::random(), ConversationId::random());
        let time = format!("{:010x}", Utc::now().timestamp());
        let octets = |text: &String| {
            let text = self.names.fill(text, action.item.as_ref()).replace("{time}", &time);
            hex::decode(text.replace("{new}", &format!("{conversation}{id}")).replace([' ', '-'], "")).ok()
        };
        let (user, group) = (self.names.optional(to.as_ref())?, self.names.optional(group.as_ref())?);
        let request = RawRequest {
            service: if *fd { Service::FileDistribution } else { Service::ShortData },
            target: group.map(mcdata_client::Target::Group).or(user.map(mcdata_client::Target::User)),
            signalling: signalling.as_ref().and_then(octets),
            payload: payload.as_ref().and_then(octets),
        };
        self.names.note_sent(action.label.as_ref(), id, conversation);
        desk.tell(Command::SendRaw(request)).await
    }
}

async fn raise_alert(desk: &Desk, group: GroupId) -> Result<(), Problem> {
    let id: AlarmId = desk.ask(Command::RaiseAlert { group, alias: None }).await?;
    loop {
        match desk.emergencies().alarms.into_iter().find(|it| it.id == id && it.state != AlarmState::Raising)
        {
            Some(alarm) => return alarm.problem.map_or(Ok(()), Err),
            None => sleep(POLL).await,
        }
    }
}
