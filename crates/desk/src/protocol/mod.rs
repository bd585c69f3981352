//! What every face of the console speaks. Its JSON form is public: add to it, but rename and remove nothing.

mod command;
mod emergencies;
mod event;
mod file_route;
mod history;
mod joining;
mod orders;
mod receiving;
mod reply;
mod session;
mod testing;
mod typescript;
mod units;

pub use command::{AboutItem, Command, Listing, Question, Writing};
pub use orders::{Decision, FileOrder, IncidentOrder, PayloadOrder, TextOrder};
pub use reply::{IncidentChange, LocalFile, Offered, Reply};

pub use emergencies::{Emergencies, PriorityRequest, Sound};
pub use event::{Event, Outcome, Phase, Progress};
pub use file_route::{FileRoute, RouteObjection, RouteQuestion};
pub use history::moment;
pub use history::{
    ArchiveStatus, Evidence, EvidenceCheck, ExportFormat, Filter, HistoryView, Hold, InquiryAnswer, Scope,
    View,
};
pub use joining::{Checkup, JoinForm, ProfileHabit, SavedProfile, Step, StepReport, StepState};
pub use receiving::ReceivingPolicy;
pub use session::{
    AliasView, Application, Contact, Denied, DeskView, GroupForm, GroupView, KeyKind, KeyView, Language,
    Limits, Link, LinkState, OffNetwork, ProfileForm, Session, Settings, TextSession, Theme,
};
pub use testing::{CaseFailure, CaseReport, CaseState, Decoding, SuiteRun, TraceFormat, TracePage};
pub use typescript::{replies_page, typescript};
pub use units::{
    AdHocName, GroupPresence, Locating, NearUnit, PositionFault, RoleHolders, Roster, Unit, WatchTrouble,
};
