//! What every face of the console speaks. Its JSON form is public: add to it, but rename and remove nothing.

mod command;
mod event;
mod session;
mod typescript;

pub use command::{Command, Decision, FileOrder, LocalFile, Reply, TextOrder};
pub use event::{Event, Outcome, Phase, Priority, Progress, Via};
pub use session::{
    Contact, DeskView, GroupForm, GroupView, Limits, Link, LinkState, ProfileForm, Session, Settings, Theme,
};
pub use typescript::typescript;
