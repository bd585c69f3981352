//! Has a user's desk carry out an act, and waits for the server's word on it.

use std::{fs, time::Duration};

use chrono::Utc;
use mcdata_client::RawRequest;
use mcdata_desk::{
    AlarmState, Code, ConversationId, Decision, Desk, Event, FileOrder, GroupId, Item, MessageId,
    PayloadOrder, Priority, Problem, TextOrder, Via,
};
use mcdata_wire::Service;
use tokio::time::sleep;

use super::case_run::CaseRun;
use crate::{
    scenario::{Act, Alert, Deed, Membership, Options, Role, Session},
    scratch,
};

const POLL: Duration = Duration::from_millis(10);

impl CaseRun<'_> {
    pub(super) async fn act(&mut self, user: &str, deed: &Deed) -> Result<(), Problem> {
        let desk = match deed.act {
            Act::SignIn { off_network } => return self.sign_in(user, off_network).await,
            _ => self.actor(user)?.desk()?,
        };
        match &deed.act {
            Act::SignIn { .. } | Act::SignOut => self.actor(user)?.sign_out().await,
            Act::Send { .. } | Act::SendStatus { .. } | Act::SendFile { .. } => {
                self.send(user, &desk, deed).await?
            }
            Act::SendPayload { target, text, application, metadata } => {
                let (to, data) = (self.names.party(target)?, text.clone().into());
                let id = desk
                    .send_payload(PayloadOrder {
                        to,
                        application: application.clone(),
                        data,
                        metadata: metadata.clone(),
                    })
                    .await?;
                self.names.note_sent(deed.label.as_ref(), id, ConversationId::random());
            }
            Act::SendRaw { .. } => self.send_raw(&desk, deed).await?,
            Act::Read => desk.mark_read(vec![self.item(&desk, deed).await?.key]).await?,
            Act::Accept => desk.answer_offer(self.item(&desk, deed).await?.key, Decision::Accept).await?,
            Act::Reject => desk.answer_offer(self.item(&desk, deed).await?.key, Decision::Reject).await?,
            Act::Defer => desk.answer_offer(self.item(&desk, deed).await?.key, Decision::Defer).await?,
            Act::Release { warn, reason } => {
                desk.release(self.item(&desk, deed).await?.key, *warn, reason.clone()).await?
            }
            Act::Extend => desk.extend(self.item(&desk, deed).await?.key).await?,
            Act::GrantExtension => desk.decide_extension(self.item(&desk, deed).await?.key, true).await?,
            Act::RefuseExtension => desk.decide_extension(self.item(&desk, deed).await?.key, false).await?,
            Act::FillIn => _ = desk.fill_in(Some(self.item(&desk, deed).await?.key)).await?,
            Act::Deferred => {
                let id = self.id_of(deed)?;
                let missing = || Problem::new(Code::NotListed, "The server's list does not have that file.");
                desk.deferred_list().await?.iter().find(|item| item.id == id).ok_or_else(missing)?;
            }
            Act::Alert(alert) => self.alert(&desk, alert).await?,
            Act::Alias(Role::Activate { alias }) => desk.set_alias(&self.names.id(alias)?, true).await?,
            Act::Alias(Role::Deactivate { alias }) => desk.set_alias(&self.names.id(alias)?, false).await?,
            Act::Group(Membership::Join { group }) => {
                desk.set_affiliation(&self.names.id(group)?, true).await?
            }
            Act::Group(Membership::Leave { group }) => {
                desk.set_affiliation(&self.names.id(group)?, false).await?
            }
            Act::Session(Session::Start(it)) => {
                desk.start_session(
                    &self.names.party(&it.target)?,
                    it.priority(),
                    self.names.optional(it.alias.as_ref())?,
                )
                .await?;
            }
            Act::Session(Session::Priority(it)) => {
                desk.set_session_priority(&self.names.party(&it.target)?, it.priority()).await?
            }
            Act::Session(Session::End(target)) => desk.end_session(&self.names.party(target)?).await?,
        }
        Ok(())
    }

    fn id_of(&self, deed: &Deed) -> Result<MessageId, Problem> {
        let sent = deed.item.as_ref().and_then(|label| self.names.sent(label));
        sent.map(|it| it.id)
            .ok_or_else(|| Problem::new(Code::NotSent, "What this step is about was never sent."))
    }

    /// Waits until this desk has what the deed is about.
    async fn item(&self, desk: &Desk, deed: &Deed) -> Result<Item, Problem> {
        loop {
            match desk.history().item_with_id(self.id_of(deed)?).await? {
                Some(item) => return Ok(item),
                None => sleep(POLL).await,
            }
        }
    }

    async fn send(&mut self, user: &str, desk: &Desk, deed: &Deed) -> Result<(), Problem> {
        let (Act::Send { options, .. } | Act::SendStatus { options, .. } | Act::SendFile { options, .. }) =
            &deed.act
        else {
            return Ok(());
        };
        let Options { target, alias, reply, no_wait, .. } = options;
        let (to, alias, priority) =
            (self.names.party(target)?, self.names.optional(alias.as_ref())?, options.priority());
        let reply_to = if *reply { Some(self.item(desk, deed).await?.id) } else { None };
        let text = TextOrder { reply_to, priority, alias: alias.clone(), ..TextOrder::new(to.clone(), "") };
        let item = match &deed.act {
            Act::SendFile { file, size, via, mandatory, no_report, only, available_for, .. } => {
                let path = file.as_ref().map_or(self.fixture.server().folder().join("simulated.bin"), |it| {
                    self.scenario.folder.join(it)
                });
                if let Some(size) = *size {
                    fs::write(&path, scratch::content(size as usize)).map_err(scratch::unusable)?;
                }
                let only = only.iter().map(|name| self.names.id(name)).collect::<Result<_, _>>()?;
                let via = Some(if desk.is_off_network() { Via::Direct } else { *via });
                desk.send_file(FileOrder {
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
                .await?
            }
            Act::Send { text: words, report, size, .. } => {
                let dots = ".".repeat(usize::from(size.unwrap_or_default()).saturating_sub(words.len()));
                desk.send_text(TextOrder { text: format!("{words}{dots}"), wanted: *report, ..text }).await?
            }
            Act::SendStatus { status, .. } => {
                desk.send_text(TextOrder { status: Some(*status), ..text }).await?
            }
            _ => return Ok(()),
        };
        self.names.note_sent(deed.label.as_ref(), item.id, item.conversation);
        // The server answers a file on the media plane only once a recipient has, which a later step brings about.
        if deed.refused.is_none() && (*no_wait || matches!(deed.act, Act::SendFile { via: Via::Media, .. })) {
            return Ok(());
        }
        let answer = |event: &Event| match event {
            Event::Sent { id } if *id == item.id => Some(Ok(())),
            Event::Error { problem, id } if *id == Some(item.id) => Some(Err(problem.clone())),
            _ => None,
        };
        self.actor(user)?.claim(answer).await
    }

    async fn send_raw(&mut self, desk: &Desk, deed: &Deed) -> Result<(), Problem> {
        let Act::SendRaw { to, group, fd, signalling, payload } = &deed.act else { return Ok(()) };
        let (id, conversation) = (MessageId::random(), ConversationId::random());
        let octets = |text: &String| {
            let text =
                self.names.fill(text, deed.item.as_ref()).replace("{new}", &format!("{conversation}{id}"));
            hex::decode(
                text.replace("{time}", &format!("{:010x}", Utc::now().timestamp())).replace([' ', '-'], ""),
            )
            .ok()
        };
        let (user, group) = (self.names.optional(to.as_ref())?, self.names.optional(group.as_ref())?);
        let request = RawRequest {
            service: if *fd { Service::FileDistribution } else { Service::ShortData },
            target: group.map(mcdata_client::Target::Group).or(user.map(mcdata_client::Target::User)),
            signalling: signalling.as_ref().and_then(octets),
            payload: payload.as_ref().and_then(octets),
        };
        self.names.note_sent(deed.label.as_ref(), id, conversation);
        desk.send_raw(request).await
    }

    async fn alert(&self, desk: &Desk, alert: &Alert) -> Result<(), Problem> {
        match alert {
            Alert::Raise { group } => {
                let id = desk.raise_alert(&self.names.id(group)?, None);
                loop {
                    match desk
                        .emergencies()
                        .alarms
                        .into_iter()
                        .find(|it| it.id == id && it.state != AlarmState::Raising)
                    {
                        Some(alarm) => return alarm.problem.map_or(Ok(()), Err),
                        None => sleep(POLL).await,
                    }
                }
            }
            Alert::Cancel { group, user } => {
                let whose = self.names.optional(user.as_ref())?.unwrap_or(desk.profile().user.clone());
                desk.cancel_alert(&self.names.id(group)?, &whose).await
            }
            Alert::End { group: None } => desk.end_own_emergency().await,
            Alert::End { group: Some(group) } => {
                let group: GroupId = self.names.id(group)?;
                let states = desk
                    .emergencies()
                    .alarms
                    .into_iter()
                    .filter(|it| it.stands() && it.group.as_ref() == Some(&group));
                desk.end_group_state(
                    &group,
                    states.map(|it| it.priority).max().unwrap_or(Priority::Emergency),
                )
                .await
            }
        }
    }
}
