//! Runs a board as a desk does, on a disk that fails to order.

use std::io::ErrorKind;

use mcdata_store::{Alarm, Error, LogEntry};

use crate::{
    Event,
    board::{AlertOrder, Board, Change, Journal, Moment, Saved, Turn},
};

#[derive(Default, Clone)]
pub(super) struct Disk {
    pub(super) saved: Saved,
    pub(super) log: Vec<LogEntry>,
    mark: u64,
}

/// An entry with this note is one that the disk will never take.
pub(super) const POISON: &str = "poison";

impl Disk {
    fn store(&mut self, change: &Change) -> Result<(), Error> {
        let alarms = &mut self.saved.alarms;
        match change.clone() {
            Change::Saved(alarm) => match alarms.iter_mut().find(|it| it.id == alarm.id) {
                Some(row) => *row = *alarm,
                None => alarms.push(*alarm),
            },
            Change::Closed(id) => alarms.retain(|it| it.id != id),
            Change::Logged(entry) if entry.note.as_deref() == Some(POISON) => return Err(Error::NoSuchItem),
            Change::Logged(entry) => self.log.push(*entry),
            Change::OwnEmergency(is_set) => self.saved.own_emergency = is_set,
            Change::Hears(hears) => self.saved.hears = Some(hears),
            Change::Located(..) => {}
        }
        Ok(())
    }
}

pub(super) struct Desk {
    pub(super) board: Board,
    pub(super) now: Moment,
    pub(super) disk: Disk,
    /// How many changes the disk takes in one transaction before it is full.
    pub(super) room: usize,
    /// All that the board has logged, but for what a crash lost.
    pub(super) log: Vec<LogEntry>,
    pub(super) orders: Vec<AlertOrder>,
    pub(super) rings: usize,
    journal: Journal,
}

impl Desk {
    pub(super) fn open(board: Board, now: Moment, disk: Disk) -> Self {
        let (saved, log, disk) = (disk.saved.clone(), disk.log.clone(), Disk { mark: 0, ..disk });
        let mut desk = Self {
            board,
            now,
            disk,
            room: usize::MAX,
            log,
            orders: Vec::new(),
            rings: 0,
            journal: Journal::default(),
        };
        desk.turn(|turn| (turn.restore(saved), turn.keep_watch()));
        desk
    }

    pub(super) fn turn<T>(&mut self, input: impl FnOnce(&mut Turn<'_>) -> T) -> T {
        let (value, effects) = self.board.turn(self.now, input);
        self.rings += effects.events.iter().filter(|it| matches!(it, Event::Alarm { .. })).count();
        self.orders.extend(effects.alerts);
        let entry = |change: &Change| if let Change::Logged(it) = change { Some(*it.clone()) } else { None };
        self.log
            .extend(effects.changes.iter().filter_map(entry).filter(|it| it.note.as_deref() != Some(POISON)));
        self.journal.push(effects.changes);
        value
    }

    pub(super) fn rows(&self) -> Vec<Alarm> {
        self.board.alarms.iter().cloned().collect()
    }

    /// Says whether all is now on disk. Unless `is_told`, the journal does not learn that.
    pub(super) fn commit(&mut self, is_told: bool) -> bool {
        let batch = self.journal.since(self.disk.mark, u64::MAX);
        let mut room = self.room;
        let before = (batch.changes.len() > room).then(|| self.disk.clone());
        let store = |change: &Change| {
            room = room.checked_sub(1).ok_or(Error::from(std::io::Error::from(ErrorKind::StorageFull)))?;
            self.disk.store(change)
        };
        let Ok(next) = batch.write(store, |_, _| {}) else {
            self.disk = before.expect("a disk with room has refused a whole transaction");
            return false;
        };
        self.disk.mark = next;
        if is_told {
            self.journal.confirm(self.disk.mark);
        }
        true
    }
}
