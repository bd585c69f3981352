//! Carries out the commands that ask of a history or keep it, for a console and for a program with no desk alike.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use chrono::{DateTime, Utc};
use futures_util::{FutureExt, future::BoxFuture};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    KeptDraft, Page, Reader,
    shared::{Address, SharedArchive},
};

use super::review::Use;
use crate::{
    Command, Desk, History, Networks, Reply, Scope,
    history::{identify_document, restore, verify_evidence},
    protocol::{AboutItem, Writing, moment},
};

pub struct Reviewer {
    source: Source,
    /// Its key signs evidence.
    folder: PathBuf,
}

enum Source {
    Console(Arc<Networks>),
    /// With the copy of the shared archive, once that has been read.
    Folder(Option<History>),
}

impl Reviewer {
    pub(super) fn of_console(networks: &Arc<Networks>) -> Self {
        // A folder under review is not this console's to sign for.
        let folder =
            networks.desk().map_or(networks.data_root.path().to_owned(), |it| it.folder().to_owned());
        Self { source: Source::Console(networks.clone()), folder }
    }

    pub fn of_folder(folder: PathBuf) -> Self {
        Self { source: Source::Folder(None), folder }
    }

    /// Brings the folder's copy of a shared archive up to date, for `Scope::All`. Warns if that lacks the folder's latest.
    #[expect(clippy::disallowed_methods, reason = "no desk is open")]
    pub async fn read_archive(&mut self, mut address: Address) -> Result<Option<Problem>, Problem> {
        let own = self.history(Scope::Desk).await.ok();
        address.is_practice = match &own {
            Some(own) => own.is_practice().await?,
            None => SharedArchive::is_of_practice(&address).await?,
        };
        let copy = History::of_all_desks(&self.folder, &address)?;
        copy.catch_up(&address).await?;
        self.source = Source::Folder(Some(copy.clone()));
        copy.lag_behind(own.as_ref()).await
    }

    /// For the lists that are streamed.
    pub async fn history(&self, scope: Scope) -> Result<History, Problem> {
        self.history_for(scope, Use::Screen).await
    }

    #[expect(clippy::disallowed_methods, reason = "no desk is open")]
    async fn history_for(&self, scope: Scope, purpose: Use) -> Result<History, Problem> {
        match &self.source {
            Source::Console(networks) => networks.history(scope, purpose).await,
            Source::Folder(Some(all)) if scope == Scope::All => Ok(all.clone()),
            Source::Folder(_) => History::open(&self.folder)?.ok_or_else(|| {
                Problem::new(
                    Code::NoHistory,
                    format!("Nothing is stored in {}. Check --data-dir.", self.folder.display()),
                )
            }),
        }
    }

    fn desk(&self) -> Result<Desk, Problem> {
        match &self.source {
            Source::Console(networks) => networks.desk(),
            Source::Folder(_) => {
                Err(Problem::new(Code::NotConnected, "That needs a desk that is signed in."))
            }
        }
    }

    /// Any other command is passed on to the desk.
    pub fn execute(&self, command: Command) -> BoxFuture<'_, Result<Reply, Problem>> {
        self.carry_out(command).boxed()
    }

    /// The same, for the value in the command's reply.
    pub async fn ask<T: TryFrom<Reply, Error = Problem>>(&self, command: Command) -> Result<T, Problem> {
        self.execute(command).await?.try_into()
    }

    async fn carry_out(&self, command: Command) -> Result<Reply, Problem> {
        let account = self.desk().ok().map(|desk| desk.user().clone());
        let history = |scope| self.history(scope);
        let current = |scope| self.history_for(scope, Use::File);
        let own = || history(Scope::Desk);
        let drafts = async || match self.desk().map(|desk| desk.user().clone()) {
            Ok(account) => own().await?.read(move |db| db.drafts(Some(&account))).await,
            Err(_) => Ok(Vec::new()),
        };
        Ok(match command {
            Command::Parties => own().await?.read(move |db| db.parties(account.as_ref())).await?.into(),
            Command::Conversations { party } => {
                own().await?.read(move |db| db.conversations(account.as_ref(), &party)).await?.into()
            }
            Command::Items { party, conversation, before, limit } => {
                let page = Page::new(before, limit);
                own()
                    .await?
                    .read(move |db| db.items(account.as_ref(), &party, conversation, page))
                    .await?
                    .into()
            }
            Command::Draft { party, conversation } => {
                let is_it = |it: &KeptDraft| (&it.party, it.conversation) == (&party, conversation);
                drafts().await?.into_iter().find(is_it).unwrap_or_default().text.into()
            }
            Command::Drafts => drafts().await?.into(),
            Command::Inbox { before, limit } => own()
                .await?
                .read(move |db| db.inbox(account.as_ref(), Page::new(before, limit)))
                .await?
                .into(),
            Command::Audiences => own().await?.read(|db| db.audiences()).await?.into(),
            Command::Incidents { scope } => {
                history(scope).await?.read(move |db| db.incidents(account.as_ref())).await?.into()
            }
            Command::Incident { incident } => {
                own().await?.read(move |db| db.incident_record(&incident)).await?.into()
            }
            Command::IncidentItems { incident, before, limit } => {
                let page = Page::new(before, limit);
                let items = move |db: &Reader<'_>| {
                    db.items_of_incident(account.as_ref(), db.incident(&incident)?.id, page)
                };
                own().await?.read(items).await?.into()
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
            Command::Spread(it) => {
                history(it.scope).await?.spread(it.item, moment(&it.as_of)?).await?.0.into()
            }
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
                history(scope).await?.overview(&filter, every_unit).await?.into()
            }
            Command::Episodes(it) => {
                history(it.scope).await?.episodes(&it.filter, it.before, it.limit).await?.into()
            }
            Command::Names { scope } => history(scope).await?.names().await?.into(),
            Command::Export { filter, view, format, path, scope } => {
                let (file, rows) = current(scope).await?.export(&filter, view, format, path).await?;
                self.note_written("exported", &file.path).await.map(|()| (file, rows))?.into()
            }
            Command::IncidentReport(Writing { filter, path, scope }) => {
                let file =
                    current(scope).await?.incident_report(&filter, path, own().await.ok().as_ref()).await?;
                self.note_written("reported", &file.path).await.map(|()| file)?.into()
            }
            Command::Inquiry(it) => history(it.scope).await?.inquiry(&it.filter).await?.into(),
            Command::Story(it) => history(it.scope).await?.story(&it.filter).await?.into(),
            Command::Compliance(it) => history(it.scope).await?.compliance(&it.filter).await?.into(),
            Command::IdentifyDocument { path } => identify_document(path).await?.into(),
            Command::Evidence(Writing { filter, path, scope }) => {
                let folder = self.folder.clone();
                let evidence =
                    current(scope).await?.evidence(&filter, path, own().await.ok(), folder).await?;
                self.note_written("gave-evidence", &evidence.path).await.map(|()| evidence)?.into()
            }
            Command::VerifyEvidence { path, key } => verify_evidence(path, key).await?.into(),
            Command::Holds => own().await?.holds().await?.into(),
            Command::AddHold { name, filter } => {
                let warning = own().await?.add_hold(&name, &filter).await?;
                self.note_holds().await.map(|()| Vec::from_iter(warning))?.into()
            }
            Command::RemoveHold { name } => {
                own().await?.remove_hold(&name).await?;
                self.note_holds().await?;
                own().await?.holds().await?.into()
            }
            Command::Verify { head } => {
                let head =
                    head.filter(|text| !text.trim().is_empty()).map(|text| text.parse()).transpose()?;
                own().await?.verify(head).await?.into()
            }
            Command::Backup { path } => {
                let backup = own().await?.back_up(path).await?;
                // A full disk is a good reason for a backup, which is no worse for going unrecorded.
                _ = self.note_written("backed-up", &backup.path).await;
                backup.into()
            }
            // A console restores by itself, since it must close its desk first.
            Command::Restore { path } => restore(&path, &self.folder).await?.into(),
            Command::CopyToArchive(address) => own().await?.copy_to(&address).await?.into(),
            Command::ItemWithId { id, scope } => {
                let sentence = format!("The history has no text or file {id}. Check the ID, and --data-dir.");
                history(scope)
                    .await?
                    .item_with_id(id)
                    .await?
                    .ok_or(Problem::new(Code::UnknownItem, sentence))?
                    .into()
            }
            Command::WholeInquiry(it) => {
                history(it.scope).await?.inquiry_with_stories(&it.filter).await?.into()
            }
            Command::Removals(it) => {
                Vec::from_iter(history(it.scope).await?.removal_within(&it.filter).await?).into()
            }
            command => self.desk()?.execute(command).await?,
        })
    }

    /// The trail of a folder under review is not written to.
    async fn note_written(&self, act: &'static str, path: &Path) -> Result<(), Problem> {
        let Ok(desk) = self.desk() else { return Ok(()) };
        desk.note_act(act, Some(path.display().to_string())).await
    }

    async fn note_holds(&self) -> Result<(), Problem> {
        let Ok(desk) = self.desk() else { return Ok(()) };
        desk.history().record_holds(Some(desk.user().clone())).await
    }
}

fn known_by<T>(moment: Option<DateTime<Utc>>, mut all: Vec<T>, time: fn(&T) -> DateTime<Utc>) -> Vec<T> {
    all.retain(|it| moment.is_none_or(|moment| time(it) <= moment));
    all
}
