//! What every face of the console speaks. Its JSON form is public: add to it, but rename and remove nothing.

mod command;
mod emergencies;
mod event;
mod receiving;
mod session;
mod typescript;

pub use command::{Command, Decision, FileOrder, LocalFile, PayloadOrder, Reply, TextOrder};

pub use emergencies::{Emergencies, PriorityRequest, Sound};
pub use event::{Event, Outcome, Phase, Progress};
pub use receiving::ReceivingPolicy;
pub use session::{
    AliasView, Application, Contact, DeskView, GroupForm, GroupView, Limits, Link, LinkState, ProfileForm,
    Session, Settings, TextSession, Theme,
};
pub use typescript::typescript;
