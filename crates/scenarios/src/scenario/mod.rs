//! Scenario files. `docs/testing.md` describes the language.

mod acts;
mod expand;
mod expectation;
mod headers;
mod read;
mod refusal;
mod values;

use std::{collections::BTreeSet, path::PathBuf, time::Duration};

use mcdata_client::config_text::ConfigError;
use mcdata_desk::{CaseReport, CaseState};
use mcdata_steering::{BroadcastOrder, Fault, KeyOrder, Reach};

pub(crate) use self::{
    acts::{Act, Action, Alert, Membership, Move, Options, Role, Session, Target},
    expectation::{Condition, Expectation, Manner, Subject, quoted},
    headers::HeaderCheck,
    read::steering,
    refusal::ExpectedRefusal,
};
pub use self::{
    read::parse_fault,
    values::{seconds, word},
};

/// A file in which every line has been understood.
#[derive(Debug, Default)]
pub struct Scenario {
    pub(crate) file: String,
    /// Where its relative paths start.
    pub(crate) folder: PathBuf,
    pub(crate) users: Vec<String>,
    /// Groups for the built-in lab, with their members.
    pub(crate) groups: Vec<(String, Vec<String>)>,
    pub(crate) cases: Vec<Case>,
    /// Those that it uses, in lower case.
    pub variables: BTreeSet<String>,
}

#[derive(Debug, Default)]
pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) line: usize,
    pub(crate) clause: Option<String>,
    pub(crate) extension: Option<String>,
    pub(crate) timeout: Option<Duration>,
    /// More of the lab's network file, which only the built-in lab can be given.
    pub(crate) lab: Vec<Setting>,
    /// More of a user's profile.
    pub(crate) profiles: Vec<(String, Setting)>,
    pub(crate) steps: Vec<Step>,
    /// The scenario's users to whom something is sent by name.
    addressed: Vec<String>,
}

/// A line of TOML.
#[derive(Debug)]
pub(crate) struct Setting {
    pub(crate) line: usize,
    pub(crate) text: String,
}

#[derive(Debug)]
pub(crate) struct Step {
    pub(crate) line: usize,
    /// The same for the steps of one round of a `repeat`.
    pub(crate) round: Option<usize>,
    /// Set if it is only for a network that has a key server, or only for one that has none.
    pub(crate) if_protected: Option<bool>,
    pub(crate) text: String,
    pub(crate) kind: StepKind,
}

#[derive(Debug)]
pub(crate) enum StepKind {
    Act(String, Box<Action>),
    Expect(String, Expectation),
    Wait(Duration),
    /// With none, those that the case has switched on go off.
    Fault(Option<(Fault, Reach)>),
    Broadcast(BroadcastOrder),
    Keys(KeyOrder),
    /// Waits until so many users listen to the lab's bearers.
    Listeners(usize),
    /// A document of the lab, some text in it, and what that becomes.
    Edit([String; 3]),
    /// A user of the lab, and the words of what it is made to do.
    Steer(String, Vec<String>),
}

impl Scenario {
    /// Gives every mistake, each with its line. `variables` outrank the file's own.
    pub fn read(
        file: &str,
        folder: PathBuf,
        octets: &[u8],
        variables: &[(String, String)],
    ) -> Result<Self, Vec<ConfigError>> {
        read::scenario(Self { file: file.to_owned(), folder, ..Self::default() }, octets, variables)
    }
}

impl Case {
    /// Each once, with whether the case signs them in itself.
    pub(crate) fn actors(&self) -> Vec<(&str, bool)> {
        let acting = self.steps.iter().filter_map(|step| match &step.kind {
            StepKind::Act(user, action) => Some((user.as_str(), matches!(action.act, Act::SignIn { .. }))),
            StepKind::Expect(user, _) => Some((user.as_str(), false)),
            _ => None,
        });
        let mut actors: Vec<(&str, bool)> = Vec::new();
        for actor in acting.chain(self.addressed.iter().map(|user| (user.as_str(), false))) {
            actors.extend(actors.iter().all(|it| it.0 != actor.0).then_some(actor));
        }
        actors
    }

    pub(crate) fn has(&self, is_it: impl Fn(&StepKind) -> bool) -> bool {
        self.steps.iter().any(|it| is_it(&it.kind))
    }

    pub(crate) fn report(&self, file: &str) -> CaseReport {
        let lab = self.lab.iter().map(|it| format!("lab {}", it.text));
        let profiles = self.profiles.iter().map(|(user, it)| format!("profile {user} {}", it.text));
        CaseReport {
            name: self.name.clone(),
            file: file.to_owned(),
            line: self.line,
            clause: self.clause.clone(),
            extension: self.extension.clone(),
            steps: lab.chain(profiles).chain(self.steps.iter().map(|step| step.text.clone())).collect(),
            state: CaseState::NotRun,
            seconds: 0.0,
            fault: None,
            reason: None,
            failure: None,
        }
    }
}
