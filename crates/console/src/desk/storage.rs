//! Takes up a data folder. One that is full, read-only or damaged still gives a desk, so that alerts are heard.

use std::path::Path;

use mcdata_client::{Profile, Wishes};
use mcdata_store::{Item, Named, Problem, Reader, Result, Store};
use mcdata_wire::{ClientId, UserId};

use super::Desk;
use crate::{
    Event,
    board::Board,
    folder::{Folder, Unclaimed},
};

/// What a desk carries over from its last run.
pub(super) struct Restored {
    pub(super) id: ClientId,
    pub(super) wishes: Wishes,
    pub(super) unfinished: Vec<Item>,
    pub(super) board: Board,
}

impl Restored {
    fn read(db: &Reader<'_>, user: &UserId) -> Result<Self> {
        Ok(Self {
            id: db.stored_client_id()?.unwrap_or_else(ClientId::random),
            wishes: Wishes { aliases: db.aliases(user)?, groups: db.group_choices(user)? },
            unfinished: db.unfinished(user)?,
            board: Board::restore(user.clone(), db.alarms(Some(user))?, db.in_emergency(user)?),
        })
    }
}

/// Fails only for a folder that is another console's, another program's or a newer version's.
pub(super) async fn open(
    path: &Path,
    profile: &Profile,
) -> std::result::Result<(Folder, Store, Restored), Problem> {
    let (folder, opened) = match Folder::claim(path) {
        Ok(folder) => {
            let opened = match Store::open(folder.path()) {
                Err(error) if !error.is_of_storage() => return Err(error.into()),
                opened => folder.furnish().map_err(Into::into).and(opened),
            };
            (folder, opened)
        }
        Err(Unclaimed::Unwritable(error)) => (Folder::unwritable(path), Err(error.into())),
        Err(Unclaimed::Refused(problem)) => return Err(problem),
    };
    let (store, restored) = match async { restore(opened?, profile).await }.await {
        Err(error) if error.is_of_storage() => restore(Store::stand_in(folder.path(), error), profile).await,
        restored => restored,
    }?;
    Ok((folder, store, restored))
}

async fn restore(store: Store, profile: &Profile) -> Result<(Store, Restored)> {
    let (by, names, is_on_lab) = (Some(profile.user.clone()), names_in(profile), profile.simulation);
    let noting = store.write(move |db| {
        db.note_act("desk-opened", by, None)?;
        db.set_names(names)?;
        db.set_simulation(is_on_lab)?;
        db.client_id()
    });
    // A disk that takes no more can still be read, and may have room later.
    if let Some(error) = noting.await.err().filter(|error| !error.is_of_storage()) {
        return Err(error);
    }
    let user = profile.user.clone();
    let restored = store.read(move |db| Restored::read(db, &user)).await?;
    Ok((store, restored))
}

pub(super) fn names_in(profile: &Profile) -> Vec<Named> {
    let own = (profile.user.clone(), profile.name_of(&profile.user).to_owned());
    let users = profile
        .contacts
        .iter()
        .filter(|it| it.id != profile.user)
        .map(|it| (it.id.clone(), it.name.clone()))
        .chain([own]);
    let users = users.map(|(id, name)| Named { id: id.into(), name, is_group: false });
    users
        .chain(profile.groups.iter().map(|it| Named {
            id: it.id.clone().into(),
            name: it.name().to_owned(),
            is_group: true,
        }))
        .collect()
}

impl Desk {
    /// The standing warning while nothing can be stored.
    pub(super) fn storage_notice(&self) -> Option<Problem> {
        let problem = Problem::from(self.0.store.trouble().borrow().clone()?);
        let until = if self.0.store.is_stand_in() {
            "History is not shown until the console is started again."
        } else {
            ""
        };
        let sentence = format!(
            "Only alerts work: nothing is saved, and texts and files are refused. {} {until}",
            problem.message
        );
        Some(Problem::new("alerts-only", sentence.trim_end()))
    }

    pub(super) async fn watch_storage(self) {
        let mut trouble = self.0.store.trouble();
        while trouble.changed().await.is_ok() {
            self.emit(Event::SessionChanged);
            // Reports wait for a nudge after a failure to store.
            self.0.report_owed.notify_one();
        }
    }
}
