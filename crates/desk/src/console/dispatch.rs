//! Routes each command to what carries it out.

use std::{path::Path, sync::Arc};

use mcdata_problem::Problem;
use mcdata_steering::{order_broadcast, order_faults, steer};
use mcdata_store::{Page, Reader};

use super::{Console, networks::named, trace};
use crate::{
    Browser, Command, LocalFile, Reply, Scope,
    files::{
        blocking,
        lane::{ATTACHMENTS, MAP, THUMBNAILS},
        map, thumbnail,
    },
};

impl Console {
    pub(super) async fn route(self: &Arc<Self>, command: Command) -> Result<Reply, Problem> {
        let done = |()| Reply::Done;
        let session = |()| Reply::Session(Box::new(self.session()));
        let item_reply = |item| Reply::Item(Box::new(item));
        let account = self.desk().ok().map(|desk| desk.user().clone());
        match command {
            Command::Session => Ok(session(())),
            Command::StartLab => self.open_lab().await.map(session),
            Command::Connect { profile, name } => self.connect(profile, name).await.map(session),
            Command::ImportProfile { octets, name } => self.import(&octets, name).await.map(session),
            Command::Join { network, name } => self.join(network, name).await.map(session),
            Command::Check => self.check(Browser::IfNeeded).map(session),
            Command::SignIn => self.check(Browser::Always).map(session),
            Command::DismissCheck => {
                self.update(|state| state.checkup = None);
                Ok(session(()))
            }
            Command::SetSipPassword { password } => self.set_sip_password(&password).await.map(session),
            Command::UseProfile { name } => self.use_profile(named(name)).await.map(session),
            Command::LogOff => self.log_off().await.map(session),
            Command::SetAffiliation { group, wanted } => {
                self.desk()?.set_affiliation(&group, wanted).await.map(done)
            }
            Command::SignOut => self.choose(None).await.map(session),
            Command::SaveSettings { settings } => self.save_settings(settings).await.map(session),
            Command::Reconnect => self.desk().map(|desk| desk.reconnect()).map(done),

            Command::SetOffNetwork { on } => self.set_off_network(on).await.map(session),
            Command::Parties => self.query(move |db| db.parties(account.as_ref())).await.map(Reply::Parties),
            Command::Conversations { party } => self
                .query(move |db| db.conversations(account.as_ref(), &party))
                .await
                .map(Reply::Conversations),
            Command::Items { party, conversation, before, limit } => self
                .query(move |db| db.items(account.as_ref(), &party, conversation, Page::new(before, limit)))
                .await
                .map(Reply::Items),
            Command::Item { item, scope } => {
                self.history(scope).await?.read(move |db| db.item(item)).await.map(item_reply)
            }
            Command::Outbox => self.desk()?.outbox().await.map(Reply::Items),
            Command::History { before, limit } => {
                self.query(move |db| db.distributions(Page::new(before, limit))).await.map(Reply::Items)
            }
            Command::Recipients { item, scope } => {
                self.history(scope).await?.read(move |db| db.recipients(item)).await.map(Reply::Recipients)
            }
            Command::Reports { item, user, scope } => {
                self.history(scope).await?.read(move |db| db.reports(item, &user)).await.map(Reply::Reports)
            }

            Command::SendText(order) => self.desk()?.send_text(order).await.map(item_reply),
            Command::SendFile(order) => self.desk()?.send_file(order).await.map(item_reply),
            Command::AnswerOffer { item, decision } => {
                self.desk()?.answer_offer(item, decision).await.map(done)
            }
            Command::MarkRead { items } => self.desk()?.mark_read(items).await.map(done),
            Command::Retry { item } => self.desk()?.retry(item).await.map(done),
            Command::Cancel { item } => self.desk()?.cancel(item).await.map(done),

            Command::Release { item, warn, reason } => {
                self.desk()?.release(item, warn, reason).await.map(done)
            }
            Command::Extend { item } => self.desk()?.extend(item).await.map(done),
            Command::DecideExtension { item, grant } => {
                self.desk()?.decide_extension(item, grant).await.map(done)
            }
            Command::ReleaseLog { item, scope } => {
                self.history(scope).await?.read(move |db| db.releases(item)).await.map(Reply::Releases)
            }
            Command::LatelyReleased => self.desk()?.lately_released().await.map(Reply::Items),
            Command::DeferredList => self.desk()?.deferred_list().await.map(Reply::Items),
            Command::StartSession { party, priority, alias } => {
                self.desk()?.start_session(&party, priority, alias).await.map(done)
            }
            Command::EndSession { party } => self.desk()?.end_session(&party).await.map(done),
            Command::SetSessionPriority { party, priority } => {
                self.desk()?.set_session_priority(&party, priority).await.map(done)
            }
            Command::SetTransferPriority { item, priority } => {
                self.desk()?.set_transfer_priority(item, priority).await.map(done)
            }
            Command::Find(it) => {
                self.history(it.scope).await?.find(&it.filter, it.before, it.limit).await.map(Reply::Found)
            }
            Command::Spread { item, scope } => {
                self.history(scope).await?.spread(item).await.map(|it| Reply::Spread(it.0))
            }
            Command::UnitRecord { user, filter, scope } => {
                self.history(scope).await?.unit_record(user, &filter).await.map(Reply::UnitRecord)
            }
            Command::Overview { filter, every_unit, scope } => {
                self.history(scope).await?.overview_of(&filter, every_unit).await.map(Reply::Overview)
            }
            Command::Episodes(it) => self
                .history(it.scope)
                .await?
                .episodes(&it.filter, it.before, it.limit)
                .await
                .map(Reply::Episodes),
            Command::Names { scope } => self.history(scope).await?.names().await.map(Reply::Names),
            Command::Export { filter, view, format, path, scope } => {
                let (file, _) = self.history(scope).await?.export(&filter, view, format, path).await?;
                self.note_written("exported", &file.path).await.map(|()| Reply::File(file))
            }
            Command::IncidentReport { filter, path, scope } => {
                let file = self.history(scope).await?.incident_report(&filter, path).await?;
                self.note_written("reported", &file.path).await.map(|()| Reply::File(file))
            }
            Command::Verify { head } => {
                let head =
                    head.filter(|text| !text.trim().is_empty()).map(|text| text.parse()).transpose()?;
                self.history(Scope::Desk).await?.verify(head).await.map(Reply::Verification)
            }
            Command::Backup { path } => {
                let (folder, _) = self.history(Scope::Desk).await?.back_up(path).await?;
                self.note_written("backed-up", &folder)
                    .await
                    .map(|()| Reply::Text(folder.display().to_string()))
            }
            Command::Restore { path } => self.restore(&path).await.map(session),
            Command::Review { path } => self.review(path).await.map(session),
            Command::ArchiveStatus => match self.desk() {
                Ok(desk) => desk.archive_copier().status().await.map(Reply::ArchiveStatus),
                Err(_) => Ok(Reply::ArchiveStatus(None)),
            },
            Command::SendAgain { item, include_rejected } => {
                self.desk()?.send_again(item, include_rejected).await.map(|_| Reply::Done)
            }
            Command::SetDeadline { item, seconds, chases } => {
                self.desk()?.set_deadline(item, seconds, chases).await.map(done)
            }
            Command::Overdue => self.desk()?.overdue().await.map(Reply::Items),
            Command::FillIn { item } => self.desk()?.fill_in(item).await.map(Reply::Count),
            Command::Emergencies => Ok(Reply::Emergencies(self.desk()?.emergencies())),
            Command::EmergencyLog { before, limit } => {
                self.query(move |db| db.emergency_log(before, limit)).await.map(Reply::Log)
            }
            Command::RaiseAlert { group, alias } => {
                let desk = self.desk()?;
                desk.check_alert_can_leave().map(|()| _ = desk.raise_alert(&group, alias)).map(done)
            }
            Command::Acknowledge { alarm } => self.desk()?.acknowledge(alarm).await.map(done),
            Command::AcknowledgeLink => self.desk().map(|desk| desk.acknowledge_link()).map(done),
            Command::CancelAlarm { alarm, priority } => {
                self.desk()?.cancel_alarm_as_seen(alarm, priority).await.map(done)
            }
            Command::CloseAlarm { alarm, verdict, note } => {
                self.desk()?.close_alarm(alarm, verdict, &note).await.map(done)
            }
            Command::EndOwnEmergency => self.desk()?.end_own_emergency().await.map(done),

            Command::SetAlias { alias, active } => self.desk()?.set_alias(&alias, active).await.map(done),
            Command::Units => self.query(|db| db.units()).await.map(Reply::Units),
            Command::ReadMap { offset, length } => {
                let path = self.settings().map_file;
                MAP.run(may_block!(move || map::read(path.as_deref(), offset, length))).await.map(Reply::Text)
            }
            Command::LabUnits => steer(self.desk()?.written_profile(), None).await.map(Reply::LabUnits),
            Command::Steer { user, action } => {
                steer(self.desk()?.written_profile(), Some((user, action))).await.map(|_| Reply::Done)
            }

            Command::Faults { order } => {
                order_faults(self.desk()?.written_profile(), &order).await.map(Reply::Faults)
            }
            Command::Broadcast { order } => {
                order_broadcast(self.desk()?.written_profile(), &order).await.map(Reply::Broadcast)
            }
            Command::Trace { filter, after, limit, case } => {
                self.trace_page(filter, after, limit, case).await.map(Reply::Trace)
            }
            Command::TraceMessage { number, case } => {
                self.trace_message(number, case).map(Box::new).map(Reply::Decoded)
            }
            Command::ExportTrace { filter, format, path, case } => {
                self.export_trace(filter, format, path, case).await.map(Reply::File)
            }
            Command::ClearTrace => {
                self.trace.clear();
                Ok(Reply::Done)
            }
            Command::Diagnostics { path } => self.write_diagnostics(path).await.map(Reply::File),
            Command::Decode { text } => blocking(move || trace::decode(&text)).await.map(Reply::Decoding),
            Command::Suite => self.suite().map(Reply::Suite),
            Command::RunSuite { cases, fault } => {
                self.run_suite(cases, fault).and_then(|()| self.suite()).map(Reply::Suite)
            }
            Command::StopSuite => {
                self.stop_suite();
                Ok(Reply::Done)
            }
            Command::ExportSuite { path } => self.export_suite(path).await.map(Reply::File),

            Command::Draft { party, conversation } => {
                self.query(move |db| db.draft(account.as_ref(), &party, conversation)).await.map(Reply::Text)
            }
            Command::SaveDraft { party, conversation, text } => {
                let desk = self.desk()?;
                let account = desk.user().clone();
                Ok(desk
                    .store()
                    .write(move |db| db.save_draft(&account, &party, conversation, &text))
                    .await
                    .map(done)?)
            }
            Command::InspectFile { path } => {
                ATTACHMENTS.run(may_block!(move || LocalFile::inspect(&path))).await.map(Reply::File)
            }
            Command::Thumbnail { item } => {
                let path = self.desk()?.item(item).await?.file.and_then(|file| file.path);
                THUMBNAILS
                    .run(may_block!(move || Ok(path.and_then(|path| thumbnail::data_url(&path)))))
                    .await
                    .map(Reply::Thumbnail)
            }
        }
    }

    /// A folder under review is not written to.
    async fn note_written(&self, act: &'static str, path: &Path) -> Result<(), Problem> {
        let Ok(desk) = self.desk() else { return Ok(()) };
        desk.note_act(act, Some(path.display().to_string())).await
    }

    async fn query<T: Send + 'static>(
        &self,
        query: impl FnOnce(&Reader<'_>) -> mcdata_store::Result<T> + Send + 'static,
    ) -> Result<T, Problem> {
        self.history(Scope::Desk).await?.read(query).await
    }
}
