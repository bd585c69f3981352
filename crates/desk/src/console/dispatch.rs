//! Routes each command to the part of the console that carries it out, or on to the reviewer and the desk.

use mcdata_problem::Problem;
use mcdata_steering::{city, order_broadcast, order_faults, order_keys, steer};

use super::{Reviewer, checking, networks::named, trace};
use crate::{
    Browser, Command, Console, Reply,
    files::{
        blocking,
        lane::{ATTACHMENTS, MAP, THUMBNAILS},
        map, thumbnail,
    },
    protocol::LocalFile,
};

pub(super) async fn route(console: &Console, command: Command) -> Result<Reply, Problem> {
    let Console { networks, traces, .. } = console;
    let suite = &traces.suite;
    let session = |()| Reply::Session(Box::new(console.session()));
    Ok(match command {
        Command::Session => session(()),
        Command::StartLab { protected } => networks.open_lab(protected == Some(true)).await.map(session)?,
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

        Command::City => city(console.desk()?.written_profile()).await?.into(),
        Command::LabUnits => steer(console.desk()?.written_profile(), None).await?.into(),
        Command::Steer { user, action } => {
            steer(console.desk()?.written_profile(), Some((user, action))).await?.into()
        }
        Command::Faults { order } => order_faults(console.desk()?.written_profile(), &order).await?.into(),
        Command::Keys { order } => order_keys(console.desk()?.written_profile(), &order).await?.into(),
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
        command => match Reviewer::of_console(networks).execute(command).await? {
            Reply::Exported((file, _)) => file.into(),
            Reply::BackedUp(backup) => {
                backup.warning.into_iter().for_each(|it| console.notices.events.complain(it, None));
                backup.path.display().to_string().into()
            }
            reply => reply,
        },
    })
}
