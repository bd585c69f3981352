//! What every face of the console speaks. Its JSON form is public: add to it, but rename and remove nothing.

mod command;
mod emergencies;
mod event;
mod session;
mod typescript;

pub use command::{Command, Decision, FileOrder, LocalFile, PayloadOrder, Reply, TextOrder};

pub use emergencies::{Emergencies, Sound};
pub use event::{Event, Outcome, Phase, Progress, Via};
pub use session::{
    AliasView, Application, Contact, DeskView, GroupForm, GroupView, Limits, Link, LinkState, ProfileForm,
    Session, Settings, Theme,
};
pub use typescript::typescript;
