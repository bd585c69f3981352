//! Words for what is wrong with a key, and with what cannot be opened.

use chrono::Local;
use mcdata_client::{
    Unopened,
    keys::{KeyStanding, KmsError},
};
use mcdata_problem::{Code, Problem};

use super::joining;
use crate::{KeyKind, KeyView};

pub(crate) fn unreadable(reason: &Unopened) -> Problem {
    let advice = if reason.may_pass() {
        "It is kept, and opens when its key comes"
    } else {
        "Ask the sender by radio"
    };
    Problem::new(Code::Unreadable, format!("It cannot be read, because {reason}. {advice}."))
}

pub(crate) fn key_server(error: &KmsError) -> Problem {
    match error {
        KmsError::Unreachable(error) => joining::unreachable("the key server", error),
        _ => Problem::new(
            Code::KeyServerFailed,
            format!("The key server has given no keys: {error}. Tell your administrator."),
        ),
    }
}

impl KeyView {
    /// Such as "The group key (GMK) of North has been revoked".
    pub(crate) fn in_words(&self) -> String {
        let name = match self.kind {
            KeyKind::Identity => "The identity key".to_owned(),
            KeyKind::Signalling => "The signalling key (CSK)".to_owned(),
            KeyKind::Group => {
                format!("The group key (GMK) of {}", self.group_name.as_deref().unwrap_or_default())
            }
        };
        let until =
            self.until.map(|it| format!(" until {}", it.with_timezone(&Local).format("%Y-%m-%d %H:%M")));
        format!("{name} {}{}", self.state, until.unwrap_or_default())
    }
}

/// One for the keys that are of no use, one for those that will soon be, and one for those that a gateway has too.
pub(crate) fn warnings(keys: &[KeyView]) -> impl Iterator<Item = Problem> + use<> {
    let about = |code, is_it: fn(&KeyView) -> bool, advice| {
        let sentence = |key: &KeyView| {
            key.in_words() + &key.fault.as_ref().map(|it| format!(": {it}")).unwrap_or_default() + ". "
        };
        let sentences: String = keys.iter().filter(|it| is_it(it)).map(sentence).collect();
        (!sentences.is_empty()).then(|| Problem::new(code, sentences + advice))
    };
    [
        about(Code::NoKey, |it| it.state != KeyStanding::Usable, "What needs a key is not sent without it, and an alert needs no group key. Tell your administrator."),
        about(Code::KeyRunningOut, |it| it.running_out, "No later key has come. Tell your administrator."),
        about(Code::KeyShared, |it| it.shared, "A security gateway has it too, and can read what is sent."),
    ]
    .into_iter()
    .flatten()
}
