//! Puts a desk's parts together, and starts their tasks.

use std::sync::{Arc, OnceLock};

use mcdata_client::Client;
use mcdata_problem::Problem;
use mcdata_store::{Item, Store};
use parking_lot::Mutex;
use tokio::sync::{mpsc, watch};

use super::{
    communications::Communications,
    connection::{link::Connection, off_network::share_again},
    emergency::{commands::AlarmCommands, recorder::Recorder, runner::BoardRunner},
    expiry,
    inbox::{
        applications::{self, Applications},
        arrivals::Inbox,
        recovery::Recovery,
    },
    ledger::Ledger,
    outbox::{compose::Outbox, staging::sweep_staging},
    release::{outgoing::Releases, replaced::Recalls},
    reports::Reports,
    storage,
    tasks::{Spawner, Tasks},
    units::{locating::Locator, runner::Units},
    upkeep::{move_journal::finish_moves, retention::Retention, shared_archive::ArchiveCopier},
};
use crate::{
    Events, Link, Settings,
    board::{Board, Saved},
    desk::inbox::locked,
    folder::Folder,
    history::last_head,
    roster::Presence,
};

pub(super) struct Inner {
    pub(super) ledger: Arc<Ledger>,
    pub(super) client: Arc<Client>,
    pub(super) board: Arc<BoardRunner>,
    pub(super) connection: Arc<Connection>,
    pub(super) outbox: Arc<Outbox>,
    pub(super) alarms: Arc<AlarmCommands>,
    pub(super) communications: Communications,
    pub(super) releases: Arc<Releases>,
    pub(super) recalls: Arc<Recalls>,
    pub(super) units: Arc<Units>,
    pub(super) locator: Arc<Locator>,
    pub(super) copier: ArchiveCopier,
    pub(super) retention: Arc<Retention>,
    pub(super) settings: watch::Sender<Settings>,
    pub(super) folder: Folder,
    /// What was found wrong with the history at the start.
    pub(super) warnings: Vec<Problem>,
}

impl Inner {
    pub(super) fn new(
        client: Arc<Client>,
        store: Store,
        events: Events,
        settings: Settings,
        folder: Folder,
        warnings: Vec<Problem>,
        presence: Presence,
    ) -> Self {
        let user = client.profile().user.clone();
        let settings = watch::Sender::new(settings);
        let board = Arc::new(BoardRunner {
            board: Mutex::new(Board::new(user.clone())),
            recorder: Recorder::new(store.clone(), events.clone(), user.clone()),
            client: client.clone(),
            events: events.clone(),
            spawner: Spawner::default(),
            settings: settings.subscribe(),
        });
        let copier = ArchiveCopier::new(store.clone(), events.clone(), settings.subscribe());
        let retention =
            Arc::new(Retention::new(store.clone(), copier.clone(), events.clone(), settings.subscribe()));
        let ledger = Arc::new(Ledger {
            reports: Reports::new(store.clone(), client.clone()),
            folder: folder.path().to_owned(),
            is_off_network: client.is_off_network(),
            spawner: board.spawner.clone(),
            changes: Arc::default(),
            listed: Default::default(),
            try_keys: Arc::default(),
            version_moved: Default::default(),
            tasks: OnceLock::new(),
            store,
            user,
            events,
        });
        let units = Arc::new(Units::new(ledger.clone(), client.clone(), presence));
        let locator = Arc::new(Locator::new(units.clone(), settings.subscribe()));
        let connection = Arc::new(Connection {
            units: units.clone(),
            recovery: Arc::new(Recovery::new(ledger.clone(), client.clone(), board.clone())),
            ledger: ledger.clone(),
            client: client.clone(),
            board: board.clone(),
            link: Mutex::new(Link::connecting()),
            attempt: Default::default(),
            slips: client.written_profile().slips(),
        });
        let tasks = Tasks::start(&connection, settings.subscribe());
        let releases =
            Arc::new(Releases { ledger: ledger.clone(), client: client.clone(), tasks: tasks.clone() });
        let recalls = Arc::new(Recalls::new(releases.clone()));
        let outbox =
            Arc::new(Outbox { ledger: ledger.clone(), client: client.clone(), board: board.clone(), tasks });
        let alarms = Arc::new(AlarmCommands {
            ledger: ledger.clone(),
            client: client.clone(),
            board: board.clone(),
            outbox: outbox.clone(),
            settings: settings.subscribe(),
        });
        let communications = Communications {
            ledger: ledger.clone(),
            client: client.clone(),
            board: board.clone(),
            alarms: alarms.clone(),
        };
        Self {
            ledger,
            client,
            board,
            connection,
            outbox,
            alarms,
            communications,
            releases,
            recalls,
            units,
            locator,
            copier,
            settings,
            retention,
            folder,
            warnings,
        }
    }

    pub(super) async fn start(&self, inbox: mcdata_client::Inbox, saved: Saved, unfinished: &[Item]) {
        let Self { ledger, client, board, connection, outbox, copier, .. } = self;
        let spawner = &ledger.spawner;
        // Neighbours must hear of it if the user now cancels.
        if saved.alarms.iter().any(|it| it.off_network && it.user.as_ref() == Some(ledger.user())) {
            client.overhear();
        }
        // First, since what follows may wait for the disk.
        board.turn(|turn| turn.restore(saved));
        spawner.spawn(connection.clone().watch(inbox.events));
        spawner.spawn(board.clone().keep_time());
        spawner.spawn(self.units.clone().keep_time());
        if !client.profile().trial.keeps_to_itself {
            client.watch_others();
        }
        spawner.spawn(board.recorder.clone().keep_up());
        Box::pin(finish_moves(ledger)).await;
        Box::pin(sweep_staging(ledger)).await;
        if let Err(problem) = share_again(ledger, client).await {
            ledger.complain(problem, None);
        }
        outbox.tasks.resume(unfinished);

        let (payloads, to_hand_over) = mpsc::channel(applications::QUEUE);
        let invitations = outbox.tasks.invitations.clone();
        let settings = self.settings.subscribe();
        let events = || ledger.events.clone();
        let applications = Applications {
            client: client.clone(),
            events: events(),
            settings: settings.clone(),
            spawner: spawner.clone(),
        };
        let receiver =
            Inbox { ledger: ledger.clone(), board: board.clone(), invitations, payloads, settings };
        spawner.spawn(storage::watch(ledger.store.clone(), events()));
        spawner.spawn(receiver.receive(inbox.arrivals));
        spawner.spawn(applications.run(to_hand_over));
        spawner.spawn(ledger.reports.clone().keep_sending());
        spawner.spawn(ledger.changes.clone().announce(ledger.store.clone(), events()));
        spawner.spawn(expiry::watch(ledger.clone(), client.clone()));
        spawner.spawn(locked::keep_trying(ledger.clone(), client.clone(), ledger.try_keys.clone()));
        spawner.spawn(self.recalls.clone().run());
        spawner.spawn(self.units.clone().keep_saving());
        spawner.spawn(connection.recovery.clone().run());
        spawner.spawn(copier.clone().run());
        spawner.spawn(self.retention.clone().run());
        spawner.spawn(last_head::keep_noting(ledger.store.clone()));
    }
}
