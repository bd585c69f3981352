//! Turns a server's refusal into a stable code and a sentence that says what to do (TS 24.282 4.9).

use std::time::Duration;

use mcdata_problem::Code;
use mcdata_transport::sip::Response;
use mcdata_wire::Warning;

use crate::SendError;

/// A final answer other than 2xx.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Refusal {
    pub status: u16,
    pub warning: Option<Warning>,
    pub retry_after: Option<Duration>,
}

impl Refusal {
    pub(crate) fn check(response: Response) -> Result<Response, SendError> {
        if response.is_success() { Ok(response) } else { Err(SendError::Refused(Self::read(&response))) }
    }

    pub(crate) fn read(response: &Response) -> Self {
        Self { status: response.status, warning: response.warning(), retry_after: response.retry_after() }
    }

    pub fn warning_code(&self) -> Option<u16> {
        self.warning.as_ref().map(|warning| warning.code)
    }

    /// The server has forgotten this user's sign-in.
    pub fn is_unbound(&self) -> bool {
        self.warning_code() == Some(141)
    }

    /// The server could not verify or decrypt the request.
    pub(crate) fn is_of_key(&self) -> bool {
        matches!(self.warning_code(), Some(139 | 140))
    }

    /// The same request may be taken later, with nothing changed by the user.
    pub fn is_passing(&self) -> bool {
        self.is_unbound() || (self.warning.is_none() && matches!(self.status, 408 | 500 | 503 | 504))
    }

    /// The same, for what is tried until it succeeds: a sign-in, or an alert.
    pub fn may_pass(&self) -> bool {
        let is_busy = self.warning.is_none() && matches!(self.status, 480 | 486 | 502 | 600);
        is_busy || self.is_passing() || self.retry_after.is_some()
    }

    /// A stable code, and a sentence for a person.
    pub fn explain(&self) -> (Code, &'static str) {
        self.warning_code().and_then(explain_warning).unwrap_or(match self.status {
            401 | 407 => (Code::PasswordNeeded, "The network asks for a SIP password, and did not get the right one. Give it, then try again."),
            403 => (Code::Forbidden, "The network does not allow this. Ask your administrator about your rights."),
            404 | 604 => (Code::UnknownAddress, "The network does not know that address. Check the ID."),
            408 | 504 => (Code::NoAnswer, "The server did not answer in time, so this may not have gone out. Try again."),
            413 | 513 => (Code::TooLarge, "This is too large for the network. Send something smaller."),
            480 | 486 => (Code::Unavailable, "The recipient cannot be reached just now. Try again later, or use the radio."),
            488 | 606 => (Code::MediaRefused, "The other end cannot take this over the media plane. Send it by HTTP."),
            500 | 503 => (Code::ServerBusy, "The server is overloaded or out of service. Try again shortly."),
            _ => (Code::Refused, "The server refused this and gave no known reason. Try again, and tell your administrator if it goes on."),
        })
    }
}

/// A stable code and a sentence for each warning of table 4.9.2-2. Only the number counts, since the
/// wording varies between servers.
#[rustfmt::skip]
pub fn explain_warning(code: u16) -> Option<(Code, &'static str)> {
    Some(match code {
        101 => (Code::NotAuthorised, "The network did not accept your sign-in. Sign in again, or check the user and token in your profile."),
        102 => (Code::TooManyGroups, "You have joined as many groups as the network allows. Leave one first."),
        104 => (Code::NotAFocus, "The group's server is not set up to host this. Tell your administrator."),
        110 => (Code::Declined, "The recipient declined the file. Contact them if they must have it."),
        113 | 163 => (Code::UnknownGroup, "The network has no such group. Check the group's ID."),
        114 => (Code::GroupUnavailable, "The server could not read the group's settings. Try again, and tell your administrator if it goes on."),
        115 => (Code::GroupDisabled, "This group is switched off. Use another, or ask your administrator to switch it on."),
        116 => (Code::NotAMember, "You are not a member of this group. Ask your administrator to add you."),
        120 => (Code::NotAffiliated, "You are not affiliated to this group. Join it, then try again."),
        136 => (Code::KeysRefused, "The recipient could not verify the encryption keys. Ask your administrator to check them."),
        137 => (Code::NoCommunication, "That group communication has ended. Start a new one."),
        138 => (Code::WatchingRefused, "You may not see who takes part in this communication. Ask your administrator for that right."),
        139 | 140 => (Code::ProtectionFailed, "The server could not verify or decrypt the request: it expects a signalling key (CSK) that it did not get. Check `xml` under `[protection]` in the profile, or tell your administrator."),
        141 => (Code::NotSignedIn, "The server has lost your sign-in. Try again once the console has signed in anew."),
        142 => (Code::NoController, "The network found no server for this recipient. Check the ID, or tell your administrator."),
        145 | 204 | 205 | 227 | 250 => (Code::UnclearTarget, "The server could not tell whom this is for. Check the recipient's ID."),
        148 => (Code::Regrouped, "This group is merged into another for now. Send to that group."),
        149 => (Code::DetailsFollow, "The server took only part of the request. Wait for its next message."),
        150 => (Code::Contradictory, "The request's priority settings contradict each other. Choose one priority and send it again."),
        160 | 161 => (Code::RegroupForbidden, "You may not create or remove a merged group. Ask someone who has that right."),
        162 => (Code::MembersMissing, "Members that this group requires are not affiliated. Try again when they are."),
        165 => (Code::RegroupIdTaken, "A merged group already has that ID. Choose another."),
        167 | 168 => (Code::TemplateGroup, "This group is only a template, and carries no messages or alerts. Use another group."),
        176 => (Code::AliasBindingForbidden, "You may not tie a role to a group. Ask your administrator for that right."),
        177 => (Code::AliasBindingUnclear, "The server could not tell which role or group is meant. Check both IDs."),
        178 => (Code::AliasBindingTaken, "This group is tied to another role. Untie that one first."),
        179 | 180 => (Code::PartnerForbidden, "This service is not allowed between your network and the recipient's. Use the radio, or ask your administrator."),
        198 => (Code::NobodyAffiliated, "Nobody else is affiliated to this group, so no one would get it. Reach the units by radio, or try again when they have signed in."),
        199 | 209 | 210 | 211 | 223 => (Code::MalformedRequest, "The server found a part of the request missing or wrong. Tell your administrator, and quote the warning number."),
        200 => (Code::SendingForbidden, "The network does not let you send this. Ask your administrator what you may send."),
        201 => (Code::GroupSendingForbidden, "You may not send to this group. Ask your administrator for that right."),
        202 => (Code::TooLarge, "This is more than you may send to one user at once. Send something smaller."),
        203 | 217 | 218 | 249 => (Code::TextTooLong, "The text is too long for this network. Shorten it, or send it as a file."),
        206 | 207 => (Code::TextsForbidden, "This group does not take texts. Use another group, or ask your administrator."),
        208 => (Code::TooLarge, "This is more than the group takes at once. Send something smaller."),
        212 => (Code::FileMissing, "The server no longer has the uploaded file. Send it again."),
        213 | 214 => (Code::FilesForbidden, "This group does not take files. Send it to units one by one, or ask your administrator."),
        215 => (Code::Queued, "The network is busy, and has queued this. Wait for the reports."),
        216 => (Code::UnknownMessage, "The server no longer knows the message that this report is for. Tell the sender yourself if it matters."),
        219 | 220 => (Code::TooLarge, "The file is too large for this network. Send a smaller one."),
        221 | 222 => (Code::SessionForbidden, "You may not start a message session here. Send single messages."),
        224 => (Code::NoTransmission, "The server knows no such transmission; it may have ended. Check its state in History."),
        225 | 226 => (Code::StandingSessionRefused, "The network refuses a session set up in advance. Send without one."),
        228 => (Code::TooManySignIns, "You are signed in on too many devices. Sign out of one, then try again."),
        229 => (Code::ContactForbidden, "You may not contact this user directly. Use a group that you share, or ask your administrator."),
        230 => (Code::SenderNotAccepted, "This user may not receive this from you. Try a group that you share, or ask your administrator."),
        231 => (Code::Deferred, "The recipient has put the file off until later. Contact them if it is urgent."),
        232 => (Code::Stored, "The recipient is away, and the network keeps this for later. Use the radio if it is urgent."),
        233 => (Code::EmergencyForbidden, "You may not start an emergency communication. Use the radio, and send this at normal priority."),
        234 | 235 => (Code::MessageStoreRefused, "The network refused the change to message storage. Check the ID, or ask your administrator."),
        236 => (Code::ImminentPerilForbidden, "You may not start an imminent peril communication. Use the radio, and send this at normal priority."),
        237 | 238 | 239 | 241 => (Code::AdHocForbidden, "Ad hoc groups are not open to you on this network. Use a standing group."),
        240 | 247 => (Code::AdHocUnclear, "The server could not tell who is in this ad hoc group. Choose its members again."),
        242 => (Code::AdHocTooLarge, "This ad hoc group has too many members. Choose fewer."),
        243 => (Code::AdHocFixed, "You may not change this ad hoc group's members. Ask whoever started it."),
        244 => (Code::LocationTargetsUnclear, "The server could not tell whose location is wanted. Check the IDs."),
        245 | 246 => (Code::LocationForbidden, "You may not ask for these users' locations, or change how they report them. Ask your administrator."),
        248 => (Code::UserMigrated, "This user has moved to another network. Ask your administrator for their ID there."),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_warning_of_the_standard_says_what_happened_and_what_to_do() {
        let singles = [101, 102, 104, 110, 120, 145, 165, 167, 168];
        let runs = [113..=116, 136..=142, 148..=150, 160..=163, 176..=180, 198..=250];
        for code in singles.into_iter().chain(runs.into_iter().flatten()) {
            let (_, sentence) = explain_warning(code).unwrap_or_else(|| panic!("{code} has no sentence"));
            assert!(sentence.contains(". ") && sentence.ends_with('.'), "{code}: {sentence}");
        }
    }

    #[test]
    fn the_warning_decides_and_the_status_stands_in() {
        let code = |warning: &str| {
            let response = Response::new(403).with_header("Warning", warning);
            let Err(SendError::Refused(refusal)) = Refusal::check(response) else { panic!("not refused") };
            refusal.explain().0.as_str()
        };
        assert_eq!(code(r#"301 a "no, really", 399 mc.example "198 NO USERS, NONE""#), "nobody-affiliated");
        assert_eq!(code(r#"399 mc.example "999 from the future""#), "forbidden");
        assert_eq!(code(r#"399 mc.example "no code""#), "forbidden");
    }
}
