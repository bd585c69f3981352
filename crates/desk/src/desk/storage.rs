//! Takes up a data folder. One that is full, read-only, locked or damaged still gives a desk, so that alerts are heard.

use std::{path::Path, time::Duration};

use mcdata_client::{DesiredAffiliations, Profile};
use mcdata_problem::{Code, Problem};
use mcdata_store::{Error, Item, Named, Reader, Result, Store};
use mcdata_wire::{ClientId, UserId};
use tokio::time::timeout;

use crate::{
    Event, Events,
    board::Saved,
    files::blocking,
    folder::{Folder, Unclaimed},
};

/// A database that takes longer over the first change does not keep the desk from signing in.
const FIRST_CHANGE: Duration = Duration::from_secs(1);

/// What a desk carries over from its last run.
#[derive(Default)]
pub(crate) struct Restored {
    pub(crate) id: Option<ClientId>,
    pub(crate) wishes: DesiredAffiliations,
    pub(crate) unfinished: Vec<Item>,
    pub(crate) board: Saved,
    /// Why some of that could not be read.
    pub(crate) damage: Option<Error>,
}

impl Restored {
    /// A part that cannot be read costs no other.
    fn read(db: &Reader<'_>, user: &UserId) -> Self {
        let mut it = Self::default();
        it.id = it.salvage(db.stored_client_id());
        it.wishes = DesiredAffiliations {
            aliases: it.salvage(db.aliases(user)),
            groups: it.salvage(db.group_choices(user)),
        };
        it.unfinished = it.salvage(db.unfinished(user));
        it.board = Saved {
            alarms: it.salvage(db.alarms(Some(user))),
            own_emergency: it.salvage(db.in_emergency(user)),
            calls: it.salvage(db.latest_calls()),
            hears: it.salvage(db.hears()),
            alive_at: it.salvage(db.emergency_log(None, Some(1))).pop().map(|entry| entry.at),
        };
        it
    }

    fn salvage<T: Default>(&mut self, part: Result<T>) -> T {
        part.map_err(|error| self.damage = Some(error)).unwrap_or_default()
    }
}

/// Fails only for a folder that is another console's, another program's or a newer version's.
pub(crate) async fn open(path: &Path, profile: &Profile) -> Result<(Folder, Store, Restored), Problem> {
    let (path, user) = (path.to_owned(), profile.user.clone());
    let (folder, store, mut restored) = blocking(may_block!(move || take_up(&path, &user))).await?;
    let id = restored.id.get_or_insert_with(ClientId::random).clone();
    let (by, names, is_on_lab) = (Some(profile.user.clone()), names_in(profile), profile.simulation);
    let noting = store.write(move |db| {
        db.note_act("desk-opened", by, None)?;
        db.set_names(names)?;
        db.set_simulation(is_on_lab)?;
        db.keep_client_id(&id)
    });
    // A disk that takes no more has said so, and may have room later.
    if let Ok(Err(error)) = timeout(FIRST_CHANGE, noting).await
        && !error.is_of_storage()
        && !store.is_stand_in()
    {
        restored.damage = Some(error);
    }
    Ok((folder, store, restored))
}

#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn take_up(path: &Path, user: &UserId) -> Result<(Folder, Store, Restored), Problem> {
    let (folder, opened) = match Folder::claim(path) {
        Ok(folder) => {
            let opened = match Store::open(folder.path()) {
                Err(error @ (Error::Newer | Error::Foreign)) => return Err(error.into()),
                opened => folder.furnish().map_err(Into::into).and(opened),
            };
            (folder, opened)
        }
        Err(Unclaimed::Unwritable(error)) => (Folder::unwritable(path), Err(error.into())),
        Err(Unclaimed::Refused(problem)) => return Err(problem),
    };
    let read = opened.and_then(|store| Ok((store.read_blocking(|db| Ok(Restored::read(db, user)))?, store)));
    let (mut restored, mut store) =
        read.unwrap_or_else(|error| (Restored::default(), Store::stand_in(folder.path(), error)));
    // Writing to a file that SQLite itself finds broken could lose more of it.
    if let Some(error) = restored.damage.take_if(|error| error.is_of_storage()) {
        (store, restored.unfinished) = (Store::stand_in(folder.path(), error), Vec::new());
    }
    restored.board.alive_at = restored.board.alive_at.max(folder.was_alive_at.map(Into::into));
    Ok((folder, store, restored))
}

pub(crate) fn names_in(profile: &Profile) -> Vec<Named> {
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

/// The standing warning while nothing can be stored, or something could not be read.
pub(crate) fn notice(store: &Store, damage: Option<&Error>) -> Option<Problem> {
    let Some(problem) = store.trouble().borrow().clone().map(Problem::from) else {
        let sentence = format!(
            "Part of the desk's database is damaged ({}), so what was unfinished at the last close may not go on. Run “mcdata verify”, and restore a backup if need be.",
            damage?
        );
        return Some(Problem::new(Code::DamagedDatabase, sentence));
    };
    let until =
        if store.is_stand_in() { "History is not shown until the console is started again." } else { "" };
    let sentence = format!(
        "Only alerts work: nothing is saved, and texts and files are refused. {} {until}",
        problem.message
    );
    Some(Problem::new(Code::AlertsOnly, sentence.trim_end()))
}

pub(crate) async fn watch(store: Store, events: Events) {
    let mut trouble = store.trouble();
    while trouble.changed().await.is_ok() {
        events.emit(Event::SessionChanged);
    }
}
