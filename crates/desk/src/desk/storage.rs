//! Takes up a data folder. One that is full, read-only, locked or damaged still gives a desk, so that alerts are heard.

use std::{collections::HashMap, path::Path, time::Duration};

use mcdata_client::{AdHocGroup, DesiredAffiliations, Profile, Role, private::private_file};
use mcdata_problem::{Code, Problem};
use mcdata_store::{Absence, Error, FILE_NAME, Item, Named, Reader, Result, Store};
use mcdata_wire::{ClientId, UserId};
use tokio::time::timeout;

use crate::{
    Event, Events,
    board::Saved,
    files::blocking,
    folder::{self, Folder, STAGING, Unclaimed},
    history::{last_head, swap::swap},
    problems,
};

/// A database that takes longer over the first change does not keep the desk from signing in.
const FIRST_CHANGE: Duration = Duration::from_secs(1);

pub(crate) const AD_HOC_GROUPS: &str = "ad_hoc_groups";

/// What a desk carries over from its last run.
#[derive(Default)]
pub(crate) struct CarriedOver {
    pub(crate) id: Option<ClientId>,
    pub(crate) wishes: DesiredAffiliations,
    pub(crate) unfinished: Vec<Item>,
    pub(crate) board: Saved,
    pub(crate) absences: HashMap<UserId, Absence>,
    pub(crate) ad_hoc: Vec<AdHocGroup>,
    /// Why some of that could not be read.
    damage: Option<Error>,
    /// They stand until the desk closes.
    pub(crate) warnings: Vec<Problem>,
}

impl CarriedOver {
    /// A part that cannot be read costs no other.
    fn read(db: &Reader<'_>, user: &UserId) -> Self {
        let mut it = Self::default();
        it.id = it.salvage(db.stored_client_id());
        it.wishes = DesiredAffiliations {
            aliases: it.salvage(db.aliases(user)),
            groups: it.salvage(db.group_choices(user)),
            ..DesiredAffiliations::default()
        };
        it.absences = it.salvage(db.absences());
        it.ad_hoc = it.salvage(db.kept(user, AD_HOC_GROUPS)).unwrap_or_default();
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

/// Fails only for a folder that is another console's, another program's or a newer version's, and for practice in one
/// that has real history.
pub(crate) async fn open(path: &Path, profile: &Profile) -> Result<(Folder, Store, CarriedOver), Problem> {
    let path = path.to_owned();
    let user = profile.user.clone();
    let is_on_lab = profile.simulation;
    let (folder, store, mut carried) = blocking(may_block!(move || take_up(&path, &user, is_on_lab))).await?;
    let id = carried.id.get_or_insert_with(ClientId::random).clone();
    let by = Some(profile.user.clone());
    let names = names_in(profile);
    let warnings = carried.warnings.clone();
    let noting = store.write(move |db| {
        db.note_act("desk-opened", by, whoami::hostname().ok())?;
        warnings.into_iter().try_for_each(|it| db.note_act(it.code.as_str(), None, Some(it.message)))?;
        db.set_names(names)?;
        db.set_simulation(is_on_lab)?;
        db.keep_client_id(&id)
    });
    // A disk that takes no more has said so, and may have room later.
    if let Ok(Err(error)) = timeout(FIRST_CHANGE, noting).await
        && !error.is_of_storage()
        && !store.is_stand_in()
    {
        carried.damage = Some(error);
    }
    carried.warnings.extend(carried.damage.take().as_ref().map(damaged));
    Ok((folder, store, carried))
}

/// Practice never joins real history. It gives way to a real desk, which must not be kept from starting.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn keep_apart(folder: &Folder, user: &UserId, is_on_lab: bool) -> Result<Option<Problem>, Problem> {
    let root = folder.path();
    if is_on_lab {
        return folder::check_fit_for_practice(root).map(|()| None);
    } else if !Store::peek(root, |db| db.is_practice_for(user)).unwrap_or_default() {
        return Ok(None);
    }
    let empty = root.join(STAGING).join("new");
    let made = folder::create_private(&empty).and_then(|()| private_file().open(empty.join(FILE_NAME)));
    made.map_err(|error| problems::disk(root, &error))?;
    Ok(swap(folder, &empty, "practice")?.map(|aside| {
        let sentence = format!(
            "This desk's history was practice on a lab. It is now in {}, and the real history starts afresh.",
            aside.display()
        );
        Problem::new(Code::PracticeSetAside, sentence)
    }))
}

#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn take_up(path: &Path, user: &UserId, is_on_lab: bool) -> Result<(Folder, Store, CarriedOver), Problem> {
    let mut set_aside = None;
    let (folder, opened) = match Folder::claim(path) {
        Ok(folder) => {
            let kept_apart = match keep_apart(&folder, user, is_on_lab) {
                Err(problem) if problem.code == Code::RealHistory => return Err(problem),
                outcome => {
                    outcome.map(|notice| set_aside = notice).map_err(|it| Error::Unwritable(it.message))
                }
            };
            let opened = match kept_apart.and_then(|()| Store::open(folder.path())) {
                Err(error @ (Error::Newer | Error::Foreign)) => return Err(error.into()),
                opened => folder.furnish().map_err(Into::into).and(opened),
            };
            (folder, opened)
        }
        Err(Unclaimed::Unwritable(error)) => (Folder::unwritable(path), Err(error.into())),
        Err(Unclaimed::Refused(problem)) => return Err(problem),
    };
    let read =
        opened.and_then(|store| Ok((store.read_blocking(|db| Ok(CarriedOver::read(db, user)))?, store)));
    let (mut carried, mut store) =
        read.unwrap_or_else(|error| (CarriedOver::default(), Store::stand_in(folder.path(), error)));
    // Writing to a file that SQLite itself finds broken could lose more of it.
    if let Some(error) = carried.damage.take_if(|error| error.is_of_storage()) {
        (store, carried.unfinished) = (Store::stand_in(folder.path(), error), Vec::new());
    }
    carried.warnings.extend(
        set_aside.or_else(|| last_head::loss(folder.path(), Some(&store)).filter(|_| !store.is_stand_in())),
    );
    carried.board.alive_at = carried.board.alive_at.max(folder.was_alive_at.map(Into::into));
    Ok((folder, store, carried))
}

pub fn names_in(profile: &Profile) -> Vec<Named> {
    let own = Named::user(profile.user.clone(), profile.name_of(&profile.user).to_owned(), true);
    let others = profile.contacts.iter().filter(|it| it.id != profile.user);
    let users = others.map(|it| Named::user(it.id.clone(), it.name.clone(), it.role == Role::Dispatcher));
    let groups =
        profile.groups.iter().map(|it| Named::group(it.id.clone(), it.name().to_owned(), it.members.clone()));
    // One that was made for an alert goes by what that said.
    let ad_hoc = profile.learnt.ad_hoc.iter().filter(|it| !it.is_of_alert).map(|it| {
        let name = it
            .members
            .first()
            .map_or("Ad hoc".to_owned(), |maker| format!("Ad hoc: {}", profile.name_of(maker)));
        Named::group(it.id.clone(), name, Vec::new())
    });
    users.chain([own]).chain(groups).chain(ad_hoc).collect()
}

fn damaged(error: &Error) -> Problem {
    let sentence = format!(
        "Part of the desk's database is damaged ({error}), so what was unfinished at the last close may not go on. Run “mcdata verify”, and restore a backup if need be."
    );
    Problem::new(Code::DamagedDatabase, sentence)
}

/// The standing warning while nothing can be stored.
pub(crate) fn notice(store: &Store) -> Option<Problem> {
    let problem = Problem::from(store.trouble().borrow().clone()?);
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
