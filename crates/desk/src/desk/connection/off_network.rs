//! What is different about a desk that works with no server. An item stays in the mode in which it was sent or came.

use chrono::{TimeDelta, Utc};
use mcdata_client::{
    Nearby,
    release::Cause,
    rights::{NEEDS_NETWORK, Right},
};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Item, Party, ReleaseStage, Via,
    history::{Direction, Query},
};
use mcdata_wire::{MessageId, Priority};

use crate::{
    Event, OffNetwork,
    desk::{Desk, outbox::orders::check_rights},
};

/// How long a file can be pulled from this desk, unless its offer states a time.
const USUAL_AVAILABILITY: TimeDelta = TimeDelta::hours(24);
/// The latest so many can still be pulled after a restart.
const SHARED_AGAIN: u32 = 500;

impl Desk {
    pub fn is_off_network(&self) -> bool {
        self.0.client.is_off_network()
    }

    pub(in crate::desk) fn off_network(&self) -> Option<OffNetwork> {
        let client = &self.0.client;
        self.is_off_network()
            .then(|| OffNetwork { address: client.direct.address(), nearby: client.direct.nearby() })
    }

    /// An alert that could only wait must not seem to have been raised.
    pub(crate) fn check_alert_can_leave(&self) -> Result<(), Problem> {
        if self.is_off_network() {
            check_rights(Right::Alert, &Party::Unknown, Priority::Normal, &self.profile())
        } else {
            Ok(())
        }
    }

    /// With no server to refuse it, what is sent to a mistyped group would pass for sent. An order cannot check
    /// this itself, since only a desk's profile has the groups that the network's documents gave.
    pub(in crate::desk) fn check_group_is_known(&self, to: &Party) -> Result<(), Problem> {
        match to.group() {
            Some(group) if self.is_off_network() && self.profile().group(group).is_none() => Err(
                Problem::new(Code::BadRecipient, format!("{group} is not one of your groups. Check the ID.")),
            ),
            _ => Ok(()),
        }
    }

    pub(in crate::desk) fn check_mode(&self, item: &Item) -> Result<(), Problem> {
        match (item.off_network, self.is_off_network()) {
            (false, true) => Err(Problem::new(NEEDS_NETWORK.0, NEEDS_NETWORK.1)),
            (true, false) => {
                Err(Problem::new(Code::OnNetwork, "This file travels off-network. Go off-network first."))
            }
            _ => Ok(()),
        }
    }

    /// Lets the recipients of one request pull the item's file.
    pub(in crate::desk) fn share(&self, item: &Item, request: MessageId) {
        let Some((file, path)) = item.file.as_ref().and_then(|file| Some((file, file.path.clone()?))) else {
            return;
        };
        self.0.client.files.share(
            request,
            item.party.group(),
            path,
            file.available_until.unwrap_or(Utc::now() + USUAL_AVAILABILITY),
        );
    }

    pub(in crate::desk) async fn share_again(&self) -> Result<(), Problem> {
        if !self.is_off_network() {
            return Ok(());
        }
        let query = Query {
            from: Some(Utc::now() - USUAL_AVAILABILITY),
            sender: Some(self.user().clone()),
            direction: Some(Direction::Sent),
            via: Some(Via::Direct),
            ..Query::default()
        };
        let sent = self.0.store.read(move |db| {
            let found = db.find(&query, &mut db.newest_first(&query, None)?, Some(SHARED_AGAIN))?;
            let standing =
                found.into_iter().filter(|it| it.item.release_stage() != Some(ReleaseStage::Released));
            standing
                .map(|it| Ok((db.requests(it.item.key)?, it.item)))
                .collect::<mcdata_store::Result<Vec<_>>>()
        });
        for (requests, item) in sent.await? {
            requests.iter().for_each(|request| self.share(&item, request.id));
        }
        Ok(())
    }

    /// Nobody is told: whoever then asks for the file finds it gone.
    pub(in crate::desk) async fn recall_shared(&self, item: &Item, reason: String) -> Result<(), Problem> {
        let key = item.key;
        self.0
            .store
            .read(move |db| db.requests(key))
            .await?
            .iter()
            .for_each(|request| self.0.client.files.unshare(request.id));
        self.record_release(key, None, Cause { by: Some(self.user().clone()), reason: Some(reason) }).await
    }

    pub(in crate::desk) fn note_nearby(&self, Nearby { user, name, .. }: Nearby, present: bool) {
        self.emit(Event::Nearby { user, name, present });
        self.emit(Event::SessionChanged);
    }
}
