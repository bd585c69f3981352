//! How a command ends, and the status that each ending gives.

use std::io;

use mcdata_desk::{Code, Problem};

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

    /// A refusal, unless its code is one of those that say that the input was wrong.
    pub(crate) fn refused_unless(codes: &[Code], problem: Problem) -> Self {
        let exit = if codes.contains(&problem.code) { Exit::BadInput } else { Exit::Refused };
        Self::Problem(exit, problem)
    }
}

/// For what goes wrong on this machine. What the network rules out is a refusal, even if it is known beforehand.
impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        let is_refusal = problem.code.is_ruled_out()
            || matches!(problem.code, Code::ProtectionDemanded | Code::GroupUnavailable);
        Self::Problem(if is_refusal { Exit::Refused } else { Exit::BadInput }, problem)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::NobodyReading,
            _ => Problem::new(Code::Output, format!("The output cannot be written: {error}.")).into(),
        }
    }
}
