//! Routes each command to the part of the console that carries it out, or on to the desk.

use std::path::Path;

use chrono::{DateTime, Utc};
use mcdata_problem::Problem;
use mcdata_steering::{order_broadcast, order_faults, steer};
use mcdata_store::Page;

use super::{checking, networks::named, review::Use, trace};
use crate::{
    Browser, Command, Console, Reply, Scope,
    files::{
        blocking,
        lane::{ATTACHMENTS, MAP, THUMBNAILS},
        map, thumbnail,
    },
    history::{Backup, identify_document, verify_evidence},
    protocol::{AboutItem, LocalFile, Writing, moment},
};

pub(super) async fn route(console: &Console, command: Command) -> Result<Reply, Problem> {
    let Console { networks, traces, .. } = console;
    let suite = &traces.suite;
    let session = |()| Reply::Session(Box::new(console.session()));
    let account = console.desk().ok().map(|desk| desk.user().clone());
    let history = |scope| networks.history(scope, Use::Screen);
    let current = |scope| networks.history(scope, Use::File);
    let own = || history(Scope::Desk);
    Ok(match command {
        Command::Session => session(()),
        Command::StartLab => networks.open_lab().await.map(session)?,
        Command::Connect { profile, name } => networks.connect(profile, name).await.map(session)?,
        Command::ImportProfile { octets, name } => networks.import(&octets, name).await.map(session)?,
        Command::Join { network, name } => checking::join(networks, network, name).await.map(session)?,
        Command::Check => checking::check(networks, Browser::IfNeeded).map(session)?,
        Command::SignIn => checking::check(networks, Browser::Always).map(session)?,
        Command::DismissCheck => {
            networks.update(|state| state.checkup = None);
            session(())
        }
        Command::SaveHabit => checking::save_habit(networks).await.map(session)?,
        Command::SetSipPassword { password } => {
            checking::set_sip_password(networks, &password).await.map(session)?
        }
        Command::UseProfile { name } => networks.use_profile(named(name)).await.map(session)?,
        Command::LogOff => networks.log_off().await.map(session)?,
        Command::SignOut => networks.choose(None).await.map(session)?,
        Command::SaveSettings { settings } => {
            networks.change_settings(|_| Ok(settings)).await.map(session)?
        }
        Command::ChangeSettings { changes } => {
            networks.change_settings(|it| it.with(changes)).await.map(session)?
        }
        Command::SetOffNetwork { on } => networks.set_off_network(on).await.map(session)?,
        Command::Restore { path } => networks.restore(&path).await.map(session)?,
        Command::Review { path, archive_url } => networks.review(path, archive_url).await.map(session)?,

        Command::Parties => own().await?.read(move |db| db.parties(account.as_ref())).await?.into(),
        Command::Conversations { party } => {
            own().await?.read(move |db| db.conversations(account.as_ref(), &party)).await?.into()
        }
        Command::Items { party, conversation, before, limit } => {
            let page = Page::new(before, limit);
            own().await?.read(move |db| db.items(account.as_ref(), &party, conversation, page)).await?.into()
        }
        Command::Draft { party, conversation } => {
            own().await?.read(move |db| db.draft(account.as_ref(), &party, conversation)).await?.into()
        }
        Command::History { before, limit } => {
            own().await?.read(move |db| db.distributions(Page::new(before, limit))).await?.into()
        }
        Command::EmergencyLog { before, limit } => {
            own().await?.read(move |db| db.emergency_log(before, limit)).await?.into()
        }
        Command::Units => own().await?.read(|db| db.units()).await?.into(),
        Command::Item(it) => history(it.scope).await?.item(it.item, moment(&it.as_of)?).await?.into(),
        Command::Recipients(it) => {
            history(it.scope).await?.spread(it.item, moment(&it.as_of)?).await?.1.into()
        }
        Command::Spread(it) => history(it.scope).await?.spread(it.item, moment(&it.as_of)?).await?.0.into(),
        Command::Reports { item, user, as_of, scope } => {
            let reports = history(scope).await?.read(move |db| db.reports(item, &user)).await?;
            known_by(moment(&as_of)?, reports, |it| it.arrived_at).into()
        }
        Command::ReleaseLog(AboutItem { item, as_of, scope }) => {
            let steps = history(scope).await?.read(move |db| db.releases(item)).await?;
            known_by(moment(&as_of)?, steps, |it| it.at).into()
        }
        Command::Find(it) => history(it.scope).await?.find(&it.filter, it.before, it.limit).await?.into(),
        Command::UnitRecord { user, filter, scope } => {
            history(scope).await?.unit_record(user, &filter).await?.into()
        }
        Command::Overview { filter, every_unit, scope } => {
            history(scope).await?.overview_of(&filter, every_unit).await?.into()
        }
        Command::Episodes(it) => {
            history(it.scope).await?.episodes(&it.filter, it.before, it.limit).await?.into()
        }
        Command::Names { scope } => history(scope).await?.names().await?.into(),
        Command::Export { filter, view, format, path, scope } => {
            let (file, _) = current(scope).await?.export(&filter, view, format, path).await?;
            note_written(console, "exported", &file.path).await.map(|()| file)?.into()
        }
        Command::IncidentReport(Writing { filter, path, scope }) => {
            let file =
                current(scope).await?.incident_report(&filter, path, own().await.ok().as_ref()).await?;
            note_written(console, "reported", &file.path).await.map(|()| file)?.into()
        }
        Command::Inquiry(it) => history(it.scope).await?.inquiry(&it.filter).await?.into(),
        Command::Story(it) => history(it.scope).await?.story(&it.filter).await?.into(),
        Command::Compliance(it) => history(it.scope).await?.compliance(&it.filter).await?.into(),
        Command::IdentifyDocument { path } => identify_document(path).await?.into(),
        Command::Evidence(Writing { filter, path, scope }) => {
            // A folder under review is not this console's to sign for.
            let folder =
                console.desk().map_or(networks.data_root.path().to_owned(), |it| it.folder().to_owned());
            let evidence = current(scope).await?.evidence(&filter, path, own().await.ok(), folder).await?;
            note_written(console, "gave-evidence", &evidence.path).await.map(|()| evidence)?.into()
        }
        Command::VerifyEvidence { path, key } => verify_evidence(path, key).await?.into(),
        Command::Holds => own().await?.holds().await?.into(),
        Command::AddHold { name, filter } => {
            let warning = own().await?.add_hold(&name, &filter).await?;
            note_holds(console).await.map(|()| Vec::from_iter(warning))?.into()
        }
        Command::RemoveHold { name } => {
            own().await?.remove_hold(&name).await?;
            note_holds(console).await?;
            own().await?.holds().await?.into()
        }
        Command::Verify { head } => {
            let head = head.filter(|text| !text.trim().is_empty()).map(|text| text.parse()).transpose()?;
            own().await?.verify(head).await?.into()
        }
        Command::Backup { path } => {
            let Backup { path, warning, .. } = own().await?.back_up(path).await?;
            warning.into_iter().for_each(|it| console.notices.events.complain(it, None));
            // A full disk is a good reason for a backup, which is no worse for going unrecorded.
            _ = note_written(console, "backed-up", &path).await;
            path.display().to_string().into()
        }
        Command::ArchiveStatus => match console.desk() {
            Ok(desk) => desk.archive_copier().status().await?.into(),
            Err(_) => Reply::ArchiveStatus(None),
        },

        Command::ReadMap { offset, length } => {
            let path = networks.settings().map_file;
            MAP.run(may_block!(move || map::read(path.as_deref(), offset, length))).await?.into()
        }
        Command::InspectFile { path } => {
            ATTACHMENTS.run(may_block!(move || LocalFile::inspect(&path))).await?.into()
        }
        Command::Thumbnail { item } => {
            let path = console.desk()?.item(item).await?.file.and_then(|file| file.path);
            THUMBNAILS.run(may_block!(move || Ok(path.and_then(|it| thumbnail::data_url(&it))))).await?.into()
        }
        Command::Diagnostics { path } => console.write_diagnostics(path).await?.into(),

        Command::LabUnits => steer(console.desk()?.written_profile(), None).await?.into(),
        Command::Steer { user, action } => {
            steer(console.desk()?.written_profile(), Some((user, action))).await?.into()
        }
        Command::Faults { order } => order_faults(console.desk()?.written_profile(), &order).await?.into(),
        Command::Broadcast { order } => {
            order_broadcast(console.desk()?.written_profile(), &order).await?.into()
        }
        Command::Trace { filter, after, limit, case } => {
            traces.page(filter, after, limit, case).await?.into()
        }
        Command::TraceMessage { number, case } => traces.message(number, case)?.into(),
        Command::ExportTrace { filter, format, path, case } => {
            traces.export(filter, format, path, case).await?.into()
        }
        Command::ClearTrace => {
            traces.own.clear();
            Reply::Done
        }
        Command::Decode { text } => blocking(move || trace::decode(&text)).await?.into(),
        Command::Suite => suite.results()?.into(),
        Command::RunSuite { cases, fault } => suite.run(cases, fault).and_then(|()| suite.results())?.into(),
        Command::StopSuite => {
            suite.stop();
            Reply::Done
        }
        Command::ExportSuite { path } => suite.export(path).await?.into(),
        command => console.desk()?.execute(command).await?,
    })
}

fn known_by<T>(moment: Option<DateTime<Utc>>, mut all: Vec<T>, time: fn(&T) -> DateTime<Utc>) -> Vec<T> {
    all.retain(|it| moment.is_none_or(|moment| time(it) <= moment));
    all
}

/// The trail of a folder under review is not written to.
async fn note_written(console: &Console, act: &'static str, path: &Path) -> Result<(), Problem> {
    let Ok(desk) = console.desk() else { return Ok(()) };
    desk.note_act(act, Some(path.display().to_string())).await
}

async fn note_holds(console: &Console) -> Result<(), Problem> {
    let Ok(desk) = console.desk() else { return Ok(()) };
    desk.history().record_holds(Some(desk.user().clone())).await
}
