//! Someone at a desk, who acts and then waits for events.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use futures_util::TryStreamExt;
use mcdata_desk::{
    Act, Alarm, Decision, Desk, Emergencies, Event, Events, FileOrder, Filter, History, HistoryRow,
    HoldupKind, Item, ItemKey, ItemState, LinkState, Party, PositionFault, Problem, Profile, Roster, Secrets,
    Settings, Status, Subscription, TextOrder, Unit, Via, Wanted,
};
use mcdata_store::{Reader, Store};

use crate::rig::{
    controls::Controls,
    scene::{eventually, group_id, user},
};

/// Only ever reached by a story that has failed.
pub(crate) const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Operator {
    pub(crate) desk: Controls,
    pub(crate) folder: PathBuf,
    events: Subscription,
    /// What has happened, and that no wait has yet claimed.
    pub(crate) unclaimed: Vec<Event>,
}

impl Operator {
    pub(crate) async fn open(folder: &Path, profile: Profile) -> Self {
        Self::open_with(folder, profile, &Secrets::default()).await
    }

    pub(crate) async fn open_with(folder: &Path, profile: Profile, secrets: &Secrets) -> Self {
        let events = Events::default();
        let subscription = events.subscribe();
        let desk =
            Desk::open(folder, profile, Settings::read(folder).unwrap(), events, secrets).await.unwrap();
        Self { desk: Controls(desk), folder: folder.to_owned(), events: subscription, unclaimed: Vec::new() }
    }

    /// Claims the earliest event from which `pick` gets something.
    pub(crate) async fn wait_for<T>(&mut self, pick: impl Fn(&Event) -> Option<T>) -> T {
        let deadline = tokio::time::Instant::now() + PATIENCE;
        loop {
            if let Some((index, found)) =
                self.unclaimed.iter().enumerate().find_map(|(index, it)| Some((index, pick(it)?)))
            {
                self.unclaimed.remove(index);
                return found;
            }
            let Ok(event) = tokio::time::timeout_at(deadline, self.events.next()).await else {
                self.unclaimed.retain(|event| !event.is_for_screens());
                panic!("it never came: {:?} {:?}", self.unclaimed, self.desk.link().reason)
            };
            self.unclaimed.push(event.unwrap());
        }
    }

    pub(crate) async fn until(&mut self, expected: Event) {
        self.wait_for(|event| (*event == expected).then_some(())).await;
    }

    pub(crate) async fn until_ready(&mut self) {
        self.until(Event::Ready).await;
    }

    pub(crate) async fn until_down(&mut self) -> String {
        self.wait_for(|event| {
            if let Event::Link { state: LinkState::Down, reason } = event { reason.clone() } else { None }
        })
        .await
    }

    /// Waits until the link is down with this code, and gives the sentence.
    pub(crate) async fn until_down_with(&mut self, code: &str) -> String {
        self.until_it(|desk| desk.link().reason.filter(|it| it.code.as_str() == code)).await.message
    }

    pub(crate) async fn until_notice(&mut self, code: &str) -> String {
        self.until_it(|desk| desk.notices().into_iter().find(|it| it.code.as_str() == code)).await.message
    }

    /// Waits until `pick` finds something in what the screens show.
    pub(crate) async fn until_it<T>(&mut self, pick: impl Fn(&Controls) -> Option<T>) -> T {
        loop {
            match pick(&self.desk) {
                Some(found) => return found,
                None => self.until(Event::SessionChanged).await,
            }
        }
    }

    /// As far as the events that have been waited through tell.
    pub(crate) fn has_been_down(&self) -> bool {
        self.unclaimed.iter().any(|event| matches!(event, Event::Link { state: LinkState::Down, .. }))
    }

    pub(crate) async fn until_report(&mut self, item: &Item, from: &str, status: Status) {
        self.until(Event::Report { id: item.id, from: user(from), status }).await;
    }

    pub(crate) async fn until_state(&mut self, key: ItemKey, state: ItemState) -> Item {
        self.wait_for(|event| match event {
            Event::Item { item } if item.key == key && item.state == state => Some(*item.clone()),
            _ => None,
        })
        .await
    }

    pub(crate) async fn next_arrival(&mut self) -> Item {
        let key = self.wait_for(|event| match event {
            Event::Message { item, .. } | Event::FileOffer { item, .. } => Some(*item),
            _ => None,
        });
        let key = key.await;
        self.desk.item(key).await.unwrap()
    }

    /// The saved file's path, or why there is none.
    pub(crate) async fn next_download(&mut self) -> Result<PathBuf, String> {
        self.wait_for(|event| match event {
            Event::FileSaved { path, .. } => Some(Ok(path.clone())),
            Event::FileFailed { reason, .. } => Some(Err(reason.clone())),
            _ => None,
        })
        .await
    }

    /// Checks that the next file to be saved is this one. Gives its way, and the octets that were repaired.
    pub(crate) async fn next_copy_of(&mut self, original: &Path) -> (Via, Option<u64>) {
        let saved = self.wait_for(|event| match event {
            Event::FileSaved { path, via, repaired, .. } => Some((path.clone(), *via, *repaired)),
            Event::FileFailed { reason, .. } => panic!("{reason}"),
            _ => None,
        });
        let (path, via, repaired) = saved.await;
        assert!(std::fs::read(path).unwrap() == std::fs::read(original).unwrap());
        (via, repaired)
    }

    /// Waits until the server has taken or refused an item.
    pub(crate) async fn outcome(&mut self, item: Item) -> Result<Item, Problem> {
        self.wait_for(|event| match event {
            Event::Sent { id } if *id == item.id => Some(Ok(item.clone())),
            Event::Error { problem, id } if *id == Some(item.id) => Some(Err(problem.clone())),
            _ => None,
        })
        .await
    }

    pub(crate) async fn send(&mut self, order: TextOrder) -> Result<Item, Problem> {
        self.outcome(self.desk.send_text(order).await?).await
    }

    pub(crate) async fn say(&mut self, to: Party, text: &str) -> Item {
        self.send(TextOrder::new(to, text)).await.unwrap()
    }

    /// Hands the desk a text that asks for reports, and does not wait for the server.
    pub(crate) async fn write(&self, to: Party, text: &str, wanted: Wanted) -> Item {
        self.desk.send_text(TextOrder { wanted: Some(wanted), ..TextOrder::new(to, text) }).await.unwrap()
    }

    pub(crate) async fn send_file(&mut self, order: FileOrder) -> Result<Item, Problem> {
        self.outcome(self.desk.send_file(order).await?).await
    }

    /// Accepts the next offer.
    pub(crate) async fn accept_next(&mut self) -> Item {
        let offer = self.next_arrival().await;
        self.desk.answer_offer(offer.key, Decision::Accept).await.unwrap();
        offer
    }

    /// Waits until a part of a file has gone or come.
    pub(crate) async fn until_under_way(&mut self, item: &Item) {
        self.wait_for(|event| {
            matches!(event, Event::Progress(it) if it.item == Some(item.key) && it.done > 0).then_some(())
        })
        .await;
    }

    pub(crate) async fn until_holdup(&mut self, item: &Item) -> HoldupKind {
        self.wait_for(|event| {
            if let Event::Holdup { id, kind, .. } = event
                && *id == item.id
            {
                Some(*kind)
            } else {
                None
            }
        })
        .await
    }

    /// Waits until no part of any file is left in the data folder.
    pub(crate) async fn until_no_partial_file(&self) {
        eventually("no partial file is left", || {
            self.folder.join("partial").read_dir().unwrap().count() == 0
        })
        .await;
    }

    /// Checks each recipient's status, worst first.
    pub(crate) async fn assert_statuses(&self, item: &Item, expected: &[(&str, Status)]) {
        let recipients = self.desk.recipients(item.key).await.unwrap();
        assert_eq!(
            recipients.iter().map(|it| (it.user.user_part(), it.status)).collect::<Vec<_>>(),
            expected
        );
    }

    pub(crate) async fn history(&self) -> Vec<HistoryRow> {
        History::open(&self.folder)
            .unwrap()
            .unwrap()
            .history(&Filter::default())
            .unwrap()
            .try_collect()
            .await
            .unwrap()
    }

    pub(crate) async fn stored<T: Send + 'static>(
        &self,
        query: impl FnOnce(&Reader<'_>) -> mcdata_store::Result<T> + Send + 'static,
    ) -> T {
        Store::open_to_read(&self.folder).unwrap().unwrap().read(query).await.unwrap()
    }

    /// Waits until the emergencies are as `holds` wants, and gives them.
    pub(crate) async fn until_board(&mut self, holds: impl Fn(&Emergencies) -> bool) -> Emergencies {
        loop {
            match self.desk.emergencies() {
                board if holds(&board) => return board,
                _ => self.until(Event::EmergenciesChanged).await,
            }
        }
    }

    /// Waits until the roster is as `holds` wants, and gives it.
    pub(crate) async fn until_roster(&mut self, holds: impl Fn(&Roster) -> bool) -> Roster {
        loop {
            match self.desk.roster().await.unwrap() {
                roster if holds(&roster) => return roster,
                _ => self.until(Event::UnitsChanged).await,
            }
        }
    }

    pub(crate) async fn until_unit(&mut self, name: &str, holds: impl Fn(&Unit) -> bool) -> Unit {
        let find = |roster: &Roster| {
            roster.units.iter().find(|it| it.state.user == user(name) && holds(it)).cloned()
        };
        find(&self.until_roster(|it| find(it).is_some()).await).unwrap()
    }

    /// The fault of the next answer about a unit's position.
    pub(crate) async fn next_position(&mut self, name: &str) -> Option<PositionFault> {
        self.wait_for(|event| {
            if let Event::Position { user: whose, fault, .. } = event
                && *whose == user(name)
            {
                Some(*fault)
            } else {
                None
            }
        })
        .await
    }

    pub(crate) async fn next_complaint(&mut self) -> Problem {
        self.wait_for(|event| {
            if let Event::Error { problem, id: None } = event { Some(problem.clone()) } else { None }
        })
        .await
    }

    pub(crate) async fn next_alarm(&mut self) -> Alarm {
        self.wait_for(|event| if let Event::Alarm { alarm } = event { Some(*alarm.clone()) } else { None })
            .await
    }

    pub(crate) async fn until_alert(&mut self, whose: &str, stands: bool) {
        let expected = (Some(group_id("north")), Some(user(whose)), stands);
        self.wait_for(|event| matches!(event, Event::Alert { group, user, active, .. } if (group.clone(), user.clone(), *active) == expected).then_some(())).await;
    }

    pub(crate) async fn acts(&self) -> Vec<Act> {
        self.stored(|db| db.emergency_log_after(None)).await.iter().map(|entry| entry.act).collect()
    }

    /// Every report that one user has made on an item, in the order of arrival.
    pub(crate) async fn reports(&self, item: &Item, from: &str) -> Vec<Status> {
        let (key, from) = (item.key, user(from));
        self.stored(move |db| db.reports(key, &from)).await.iter().map(|report| report.status).collect()
    }
}
