//! Simulated field units. Each is a real client on its own connection.

mod files;
mod shift;
mod steering;
mod unit;

use std::{
    collections::HashMap,
    path::Path,
    sync::{Arc, Weak, atomic::AtomicBool},
};

use futures_util::{StreamExt, TryStreamExt, stream};
use mcdata_client::{Client, DesiredAffiliations, Event, Inbox, SavedState, Secrets};
use mcdata_wire::UserId;
use parking_lot::Mutex;
use tokio::sync::Semaphore;

use self::unit::Unit;
use crate::{
    Error, Tasks,
    directory::Directory,
    network::{Behaviour, User},
};

const SIGN_INS_AT_ONCE: usize = 32;
/// Bounds the open files, and the memory, of a thousand units that all want one file.
const DOWNLOADS_AT_ONCE: usize = 16;

/// All the units, and what they share.
pub(crate) struct Field {
    pub(crate) directory: Arc<Directory>,
    pub(crate) tasks: Tasks,
    folder: Box<Path>,
    downloads: Semaphore,
    /// A unit's two clients have the same keys.
    secrets: Secrets,
    /// Each unit's own task keeps it alive, so that all end with the lab.
    online: Mutex<HashMap<UserId, Weak<Unit>>>,
    /// A unit that is `nearby` has a second client, which is off-network.
    nearby: Mutex<HashMap<UserId, Weak<Unit>>>,
}

/// Returns once every unit that is not offline has signed in.
pub(crate) async fn start(
    directory: &Arc<Directory>,
    folder: &Path,
    tasks: &Tasks,
    can_sign_in: bool,
) -> Result<Arc<Field>, Error> {
    let field = Arc::new(Field {
        directory: directory.clone(),
        tasks: tasks.clone(),
        folder: folder.into(),
        downloads: Semaphore::new(DOWNLOADS_AT_ONCE),
        secrets: Secrets::default(),
        online: Mutex::default(),
        nearby: Mutex::default(),
    });
    let simulated = || directory.network.users.iter().filter(|user| user.simulate.is_some()).cloned();
    let online = simulated().filter(|user| can_sign_in && user.simulate != Some(Behaviour::Offline));
    let nearby = || simulated().filter(|user| user.nearby);
    let online: Vec<_> = online.collect();
    let is_away =
        |user: &User| can_sign_in && directory.kms.is_some() && user.simulate == Some(Behaviour::Offline);
    for user in nearby().filter(is_away) {
        field.fetch_keys(&user).await;
    }
    for (users, is_off_network) in [(online, false), (nearby().collect(), true)] {
        let starting = stream::iter(users).map(|user| field.clone().switch_on(user, is_off_network));
        starting.buffered(SIGN_INS_AT_ONCE).try_collect::<()>().await?;
    }
    if directory.network.shift {
        tasks.spawn(shift::chatter(field.clone()));
        tasks.spawn(shift::patrol(field.clone()));
    }
    Ok(field)
}

impl Field {
    pub(crate) fn unit(&self, id: &UserId) -> Option<Arc<Unit>> {
        self.online.lock().get(id)?.upgrade()
    }

    /// A unit that is only nearby has signed in once, as it would have at its station.
    async fn fetch_keys(&self, user: &User) {
        let saved = SavedState { secrets: self.secrets.clone(), ..SavedState::default() };
        let (client, Inbox { mut events, .. }) = Client::start(self.directory.profile(user), saved);
        while events.recv().await.is_some_and(|it| !matches!(it, Event::Up | Event::Down(_))) {}
        client.sign_out().await;
    }

    async fn switch_on(self: Arc<Self>, user: User, is_off_network: bool) -> Result<(), Error> {
        let mut profile = self.directory.profile(&user);
        profile.is_off_network = is_off_network;
        let wishes = DesiredAffiliations { aliases: user.aliases.clone(), ..DesiredAffiliations::default() };
        let saved = SavedState { wishes, secrets: self.secrets.clone(), ..SavedState::default() };
        let (client, Inbox { mut events, mut arrivals }) = Client::start(profile, saved);
        // A unit that is brought online behaves well.
        let behaviour = user.simulate.filter(|&it| it != Behaviour::Offline).unwrap_or(Behaviour::Accept);
        let unit = Arc::new(Unit {
            client,
            behaviour,
            field: self.clone(),
            recording: Mutex::default(),
            last_order: Mutex::default(),
            direct_alerts: Mutex::default(),
            stays_put: AtomicBool::new(false),
        });
        user.whereabouts().into_iter().for_each(|it| unit.client.locations.move_to(it));
        while let Some(event) = events.recv().await {
            match event {
                Event::Up => break,
                Event::Down(reason) => return Err(Error::Unit { user: user.id, reason: reason.to_string() }),
                event => unit.hear(event).await,
            }
        }
        let units = if is_off_network { &self.nearby } else { &self.online };
        units.lock().insert(user.id, Arc::downgrade(&unit));
        self.tasks.spawn(async move {
            loop {
                tokio::select! {
                    Some(event) = events.recv() => unit.hear(event).await,
                    Some((arrival, answer)) = arrivals.recv() => unit.receive(*arrival, answer).await,
                    else => return,
                }
            }
        });
        Ok(())
    }
}
