//! Simulated field units. Each is a real client on its own connection.

mod shift;
mod unit;

use std::{path::Path, sync::Arc};

use futures_util::{StreamExt, TryStreamExt, stream};
use mcdata_client::{Client, Event};
use mcdata_wire::ClientId;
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

/// What all the units share.
struct Field {
    directory: Arc<Directory>,
    folder: Box<Path>,
    downloads: Semaphore,
    tasks: Tasks,
}

/// Returns once every unit that is not offline has signed in.
pub(crate) async fn start(directory: &Arc<Directory>, folder: &Path, tasks: &Tasks) -> Result<(), Error> {
    let downloads = Semaphore::new(DOWNLOADS_AT_ONCE);
    let field = Arc::new(Field {
        directory: directory.clone(),
        folder: folder.into(),
        downloads,
        tasks: tasks.clone(),
    });
    let online = |user: &User| Some((user.clone(), user.simulate.filter(|&it| it != Behaviour::Offline)?));
    let users: Vec<_> = directory.network.users.iter().filter_map(online).collect();
    let signing_in = stream::iter(users).map(|(user, behaviour)| sign_in(field.clone(), user, behaviour));
    let units: Vec<_> = signing_in.buffered(SIGN_INS_AT_ONCE).try_collect().await?;
    if directory.network.shift {
        tasks.spawn(shift::chatter(units));
    }
    Ok(())
}

async fn sign_in(field: Arc<Field>, user: User, behaviour: Behaviour) -> Result<Arc<Unit>, Error> {
    let (client, mut events) = Client::start(field.directory.profile(&user), ClientId::random());
    let unit = Arc::new(Unit { client, behaviour, field: field.clone() });
    while let Some(event) = events.recv().await {
        match event {
            Event::Up => break,
            Event::Down(reason) => return Err(Error::Unit { user: user.id, reason: reason.to_string() }),
            event => unit.handle(event).await,
        }
    }
    let running = unit.clone();
    field.tasks.spawn(async move {
        while let Some(event) = events.recv().await {
            running.handle(event).await;
        }
    });
    Ok(unit)
}
