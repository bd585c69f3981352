//! An item's life, as a state machine with no socket, clock or disk.
//!
//! [`step`] says where an input takes an item, and the `Ledger` is the one place that carries a step out. Which task
//! an item has follows from its state alone, so no rule starts or stops one.

use chrono::{DateTime, Utc};
use mcdata_client::file_http::deferring_is_reported;
use mcdata_problem::{Code, Problem};
use mcdata_store::{Item, ItemAction, ItemState, OwedKind, Party, ReleaseStage, Via};
use mcdata_wire::Priority;

use crate::{Decision, Event, problems};

const MAX_TRIES: u32 = 4;

#[derive(Debug, Clone)]
pub(crate) enum Input {
    // From the user.
    Retry,
    SendAgain,
    Cancel,
    Answer(Decision),

    // From the item's own task.
    /// An attempt at sending it begins.
    Begin,
    /// An attempt was cut short with no outcome, as by a restart.
    Interrupted,
    /// It has waited too long, or was written for the other mode.
    Hold,
    /// The server has it, though it may have refused it for some of its recipients.
    Taken(Option<Problem>),
    /// Another attempt may succeed. It reuses the Message ID, so no recipient sees the item twice.
    FailedForNow(Problem),
    Refused(Problem),
    Saved,
    DownloadFailed(Problem),

    // From the network, and the receiving policy.
    Objection(Problem),
    AcceptedUnasked,
    OfferedAgain(Via),
    /// The key has come for a file that is here, and could not be opened.
    KeyCame,
    /// The server no longer has the file.
    Gone,
    Released,
}

impl Input {
    /// After any other input, the item's task starts over from the new state.
    pub(crate) fn is_followed_by_its_task(&self) -> bool {
        use Input::{Begin, FailedForNow, Hold, Interrupted, Refused, Saved, Taken};
        matches!(self, Begin | Interrupted | Hold | Taken(_) | FailedForNow(_) | Refused(_) | Saved)
    }
}

#[derive(Debug)]
pub(crate) struct Step {
    pub(crate) state: ItemState,
    pub(crate) problem: Option<Problem>,
    /// What the item's sender is now owed.
    pub(crate) report: Option<OwedKind>,
    pub(crate) event: Option<Event>,
}

impl Step {
    fn to(state: ItemState) -> Self {
        Self { state, problem: None, report: None, event: None }
    }

    fn owing(self, report: impl Into<Option<OwedKind>>) -> Self {
        Self { report: report.into(), ..self }
    }

    fn not_received(item: &Item, state: ItemState, problem: Problem) -> Self {
        let event = Event::FileFailed { id: item.id, reason: problem.message.clone() };
        Self { problem: Some(problem), event: Some(event), ..Self::to(state) }
    }

    /// A later offer that comes to nothing does not undo the first, and neither does the rest of an audience undo its start.
    fn given_up(item: &Item, otherwise: ItemState) -> Self {
        let has_gone = item.repeating || (item.party == Party::Several && item.sent_at.is_some());
        Self::to(if has_gone { ItemState::Sent } else { otherwise })
    }
}

/// Gives `None` if the input does not apply to the item as it stands.
pub(crate) fn step(item: &Item, input: Input, now: DateTime<Utc>) -> Option<Step> {
    if item.outgoing { step_outgoing(item, input) } else { step_incoming(item, input, now) }
}

fn step_outgoing(item: &Item, input: Input) -> Option<Step> {
    use ItemState::{Cancelled, Held, NotSent, Released, Sending, Sent, Waiting};
    let id = item.id;
    Some(match (input, item.state) {
        (Input::Retry, _) if item.allows(ItemAction::Retry) => Step::to(Waiting),
        (Input::SendAgain, Sent) if item.release_stage() != Some(ReleaseStage::Released) => Step::to(Waiting),
        (Input::Cancel, _) if item.allows(ItemAction::Cancel) => Step::given_up(item, Cancelled),
        (Input::Begin, Waiting) if item.release_stage() == Some(ReleaseStage::Released) => Step::to(Released),
        (Input::Begin, Waiting) => Step::to(Sending),
        (Input::Interrupted, Sending) => Step::to(Waiting),
        (Input::Hold, Waiting | Sending) => Step::to(Held),
        (Input::Taken(problem), Sending) => {
            Step { problem, event: Some(Event::Sent { id }), ..Step::to(Sent) }
        }
        (Input::FailedForNow(_), Sending) if item.tries < MAX_TRIES => Step::to(Waiting),
        (Input::FailedForNow(mut problem) | Input::Refused(mut problem), Sending) => {
            if item.repeating && item.party == Party::Several {
                problem.message.insert_str(0, "It did not go to those who lack it. ");
            } else if item.repeating {
                problem.message.insert_str(0, "It was not sent again. ");
            } else if item.party == Party::Several && item.sent_at.is_some() {
                problem.message.insert_str(0, "It went only to a part of its audience. ");
            }
            let event = Some(Event::Error { problem: problem.clone(), id: Some(id) });
            Step { problem: Some(problem), event, ..Step::given_up(item, NotSent) }
        }
        (Input::Released, _) if item.repeating => Step {
            event: Some(Event::Error { problem: problems::already_released(), id: Some(id) }),
            ..Step::to(Sent)
        },
        (Input::Released, Waiting | Held | Sending | NotSent | Cancelled)
            if item.via() == Some(Via::Media) =>
        {
            Step::to(Released)
        }
        _ => return None,
    })
}

fn step_incoming(item: &Item, input: Input, now: DateTime<Utc>) -> Option<Step> {
    use ItemState::{Deferred, Downloading, Expired, Failed, Offered, Rejected, Released, Saved};
    let is_mandatory = item.file.as_ref()?.mandatory;
    let completed = item.wanted.map(|_| OwedKind::Completed);
    Some(match (input, item.state) {
        (Input::Answer(decision), state) if item.allows(ItemAction::Accept) => match decision {
            Decision::Accept => Step::to(Downloading).owing(OwedKind::Accepted),
            Decision::Reject => Step::to(Rejected).owing(OwedKind::Rejected),
            Decision::Defer => {
                let is_in_time = deferring_is_reported((now - item.at).to_std().unwrap_or_default());
                Step::to(Deferred).owing((is_in_time && state == Offered).then_some(OwedKind::Deferred))
            }
        },
        (Input::Cancel, Downloading) => Step::to(Deferred),
        (Input::AcceptedUnasked, Offered) => Step::to(Downloading).owing(OwedKind::Accepted),
        // No setting may lose an emergency's file, so that one is left to the dispatcher.
        (Input::Objection(problem), Offered) if item.priority == Priority::Emergency => {
            Step { problem: Some(problem), ..Step::to(Offered) }
        }
        (Input::Objection(problem), Offered) => {
            Step::not_received(item, Rejected, problem).owing(OwedKind::Rejected)
        }
        (Input::Saved, Downloading | Released) => Step::to(Saved).owing(completed),
        (Input::DownloadFailed(problem), Downloading) => {
            Step::not_received(item, if problem.code == Code::FileGone { Expired } else { Failed }, problem)
        }
        (Input::KeyCame, Failed) => Step::to(Downloading),
        // A live transfer that was cut starts over by itself.
        (Input::OfferedAgain(Via::Media), Failed) => Step::to(Downloading),
        (Input::OfferedAgain(Via::Media), Expired) if is_mandatory => Step::to(Downloading),
        (Input::OfferedAgain(_), Expired) => Step::to(Offered),
        (Input::Gone, Offered | Deferred | Failed) => {
            Step::not_received(item, Expired, problems::file_gone())
        }
        (Input::Released, Offered | Deferred | Downloading) => {
            let reason = "Its transmission was ended first. Ask the sender if you still need it.".to_owned();
            Step { event: Some(Event::FileFailed { id: item.id, reason }), ..Step::to(Released) }
        }
        (Input::Released, Failed | Expired) => Step::to(Released),
        _ => return None,
    })
}
