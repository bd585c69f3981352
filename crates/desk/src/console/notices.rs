//! The standing warnings that are not a desk's own.

use mcdata_problem::{Code, Problem};
use parking_lot::Mutex;

use crate::{Event, Events};

pub struct Notices {
    pub(super) standing: Mutex<Vec<Problem>>,
    pub(super) events: Events,
}

impl Notices {
    /// In place of any with the same code.
    pub fn add(&self, notice: Problem) {
        let mut standing = self.standing.lock();
        if !standing.contains(&notice) {
            tracing::info!(code = %notice.code, "a notice was shown");
            standing.retain(|other| other.code != notice.code);
            standing.push(notice);
            self.events.emit(Event::SessionChanged);
        }
    }

    pub fn withdraw(&self, code: Code) {
        if self.standing.lock().extract_if(.., |notice| notice.code == code).count() > 0 {
            self.events.emit(Event::SessionChanged);
        }
    }
}
