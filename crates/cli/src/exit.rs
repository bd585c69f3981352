use std::io;

use mcdata_desk::Problem;

/// The exit statuses, which scripts rely on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Exit {
    Done = 0,
    Refused = 1,
    BadInput = 2,
    /// Sent, but the wait ended without everyone having it.
    Incomplete = 3,
}

#[derive(Debug)]
pub(crate) enum Failure {
    Problem(Exit, Problem),
    /// Standard output was closed, as by `head`.
    NobodyReading,
}

pub(crate) type Ended = Result<Exit, Failure>;

impl Failure {
    pub(crate) fn refused(problem: Problem) -> Self {
        Self::Problem(Exit::Refused, problem)
    }
}

/// For what goes wrong on this machine. A network's limit is a refusal, even if the profile tells of it first.
impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self::Problem(if problem.code == "too-large" { Exit::Refused } else { Exit::BadInput }, problem)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::NobodyReading,
            _ => Problem::new("output", format!("The output cannot be written: {error}.")).into(),
        }
    }
}
