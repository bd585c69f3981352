//! Turns the errors of the layers below into a code and a sentence that says what to do.

pub(crate) mod joining;
pub(crate) mod keys;

use std::{fmt::Display, io, path::Path, time::Duration};

use mcdata_client::{
    Client, Draft, Profile, Refusal, SealError, SendError, TransferError, Unopened, explain_warning,
};
use mcdata_problem::{Code, Problem};
use mcdata_store::{HoldupKind, Item, Party};
use mcdata_wire::{AliasId, GroupId, UserId};

use crate::role_name;

/// A size as a person reads it.
pub(crate) fn size_in_words(octets: u64) -> String {
    let units = [(1_u64 << 30, "GiB"), (1 << 20, "MiB")];
    match units.into_iter().find(|&(unit, _)| octets >= unit && octets.is_multiple_of(unit)) {
        Some((unit, name)) => format!("{} {name}", octets / unit),
        None => format!("{octets} bytes"),
    }
}

pub(crate) fn check_size(
    size: u64,
    (network, own): (u64, u64),
    what: &str,
    advice: &str,
) -> Result<(), Problem> {
    let (code, whose) =
        if network < own { (Code::TooLarge, "this network's") } else { (Code::OverLimit, "the") };
    let [found, limit] = [size, network].map(size_in_words);
    let sentence = || format!("The {what} is {found}, over {whose} limit of {limit}. {advice}");
    if size > network { Err(Problem::new(code, sentence())) } else { Ok(()) }
}

/// The system's words for an error, to stand inside a sentence.
pub(crate) fn cause(error: &io::Error) -> String {
    let mut cause = error.to_string();
    cause.get_mut(..1).into_iter().for_each(str::make_ascii_lowercase);
    cause
}

pub(crate) fn disk(path: &Path, error: &io::Error) -> Problem {
    let advice = "Check that the disk has space and that the folder can be written.";
    Problem::new(Code::Storage, format!("Cannot write in {}: {}. {advice}", path.display(), cause(error)))
}

pub(crate) fn check_token(draft: &Draft) -> Result<(), Problem> {
    let sentence =
        "This profile was logged off, and its access token forgotten. Edit it, and give the token again.";
    if draft.lacks_token() { Err(Problem::new(Code::BadProfile, sentence)) } else { Ok(()) }
}

pub(crate) fn bad_profile(mistake: impl Display) -> Problem {
    Problem::new(Code::BadProfile, format!("The profile has a mistake: {mistake}."))
}

#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
pub fn read_profile(path: &Path) -> Result<Draft, Problem> {
    let problem = |what| Problem::new(Code::BadProfile, format!("The profile {} {what}", path.display()));
    let octets = mcdata_client::config_text::read_file(path)
        .map_err(|error| problem(format!("cannot be read: {}.", cause(&error))))?;
    let mut draft = Draft::read(&octets).map_err(|mistake| problem(format!("has a mistake: {mistake}.")))?;
    draft.folder = path.parent().unwrap_or(path).to_owned();
    Ok(draft)
}

fn refused(refusal: &Refusal) -> Problem {
    let (code, sentence) = refusal.explain();
    let problem = Problem::new(code, sentence);
    Problem { sip_status: Some(refusal.status), warning: refusal.warning_code(), ..problem }
}

pub(crate) fn sending(error: &SendError, client: &Client) -> Problem {
    match error {
        SendError::Link(reason) if client.is_off_network() => Problem::new(
            Code::Unreachable,
            format!(
                "It could not leave this computer: {reason}. Check that the computer is on a local network."
            ),
        ),
        SendError::Link(reason) => {
            let server = client.proxy().address();
            let advice = "Check the network, and that the server is running.";
            let sentence = format!("Cannot reach the server at {server}: {reason}. {advice}");
            Problem::new(Code::Unreachable, sentence)
        }
        SendError::Refused(refusal) => refused(refusal),
        SendError::Broken(reason) => {
            Problem::new(Code::TransferBroken, format!("The transfer did not finish: {reason}. Try again."))
        }
        SendError::Unacceptable(reason) => Problem::new(
            Code::MediaRefused,
            format!("The media plane cannot carry this: {reason}. Send it as a file by HTTP."),
        ),
        SendError::Released(cause) => {
            let reason = cause.reason.as_ref().map(|reason| format!(": {reason}")).unwrap_or_default();
            let sentence = format!("The transmission was ended before it finished{reason}. Try again.");
            Problem::new(Code::Released, sentence)
        }
        SendError::NoKey(lack) => Problem::new(Code::NoKey, lack.to_string()),
        SendError::Redirected(user) => Problem::new(
            Code::BadRecipient,
            format!("The server wants this sent to {user} instead. Send it to that user."),
        ),
        SendError::Denied((code, sentence)) => Problem::new(*code, *sentence),
        SendError::Invalid(reason) => {
            Problem::new(Code::Unsendable, format!("This cannot be sent: {reason}. Send less at once."))
        }
    }
}

pub fn not_your_group(group: &GroupId) -> Problem {
    Problem::new(Code::UnknownGroup, format!("{group} is not one of your groups. Check the ID."))
}

pub(crate) fn already_released() -> Problem {
    Problem::new(
        Code::AlreadyReleased,
        "This transmission has been ended already. If the file is still needed, its sender must send it anew.",
    )
}

/// To the server, a request that names only members who are away is one to a group that has nobody in it.
pub(crate) fn all_away(members: &[UserId], profile: &Profile, problem: Problem) -> Problem {
    let who = match members {
        [only] => format!("{} is", profile.name_of(only)),
        [first, second] => format!("{} and {} are", profile.name_of(first), profile.name_of(second)),
        _ => format!("All {} units that it is for are", members.len()),
    };
    let message = format!("{who} away. Reach them by radio, or try again when they have signed in.");
    Problem { message, ..problem }
}

/// The standard has no warning for an alias that is not active, so a bare 403 is taken to mean that.
pub(crate) fn sending_as(inactive_alias: Option<&AliasId>, error: &SendError, client: &Client) -> Problem {
    match (inactive_alias, sending(error, client)) {
        (Some(alias), problem @ Problem { sip_status: Some(403), warning: None, .. }) => Problem {
            code: Code::AliasNotActive,
            message: format!(
                "You are not acting as {alias}. Activate that role, or send under your own name."
            ),
            ..problem
        },
        (_, problem) => problem,
    }
}

/// Names those of an audience that were refused, and gives the first one's reason.
pub(crate) fn partly_sent(item: &Item, profile: &Profile) -> Option<Problem> {
    let refused = || item.audience.iter().filter_map(|it| Some((&it.party, it.refusal.as_ref()?)));
    let names: Vec<_> = refused().map(|(party, _)| party_name(party, profile)).collect();
    let (_, first) = refused().next()?;
    let message = format!("It did not go to {}. {}", names.join(", "), first.message);
    Some(Problem { code: Code::PartlySent, message, ..first.clone() })
}

fn party_name(party: &Party, profile: &Profile) -> String {
    if let Party::Role(alias) = party {
        return role_name(alias);
    }
    let of_group = |id| profile.group(id).map_or(GroupId::as_str(id), |it| it.name());
    party.group().map(of_group).or(party.user().map(|it| profile.name_of(it))).unwrap_or_default().to_owned()
}

/// For a refusal that came with Retry-After.
pub(crate) fn held_up(kind: HoldupKind, pause: Duration, refusal: Problem) -> Problem {
    let (code, what) = match kind {
        HoldupKind::Withheld => {
            (Code::PermissionWithheld, "The network withholds the permission to send for now")
        }
        _ => (Code::ServerBusy, "The network is congested"),
    };
    let wait = match pause.as_secs() {
        0 | 1 => "a second".to_owned(),
        seconds => format!("{seconds} seconds"),
    };
    let message = format!("{what}. Try again in {wait}, or use the radio.");
    Problem { code, message, ..refusal }
}

pub(crate) fn alerting(error: &SendError, client: &Client) -> Problem {
    let problem = sending(error, client);
    let message = format!("Call for help by radio: the alert did not go out. {}", problem.message);
    Problem { message, ..problem }
}

pub(crate) fn alerting_again(error: &SendError, client: &Client) -> Problem {
    let message =
        "The server cannot take your alert just now. It is being sent again. Call for help by radio too.";
    let message = match error {
        SendError::NoKey(lack) => format!("{message} {}.", lack.0),
        _ => message.to_owned(),
    };
    Problem { message, ..sending(error, client) }
}

pub(crate) fn cancelling(error: &SendError, client: &Client) -> Problem {
    let sentence = "You may not cancel this, so it still stands. Ask a dispatcher who has that right.";
    forbidding(sending(error, client), sentence)
}

pub(crate) fn uploading(error: &TransferError) -> Problem {
    let (code, sentence) = match error {
        TransferError::Refused { warning: Some(warning), .. }
            if let Some((code, sentence)) = explain_warning(warning.code) =>
        {
            return Problem { warning: Some(warning.code), ..Problem::new(code, sentence) };
        }
        TransferError::Refused { status: 403, .. } => (
            Code::UploadForbidden,
            "The file server does not let you send this. Check the group's ID, and your rights in it.",
        ),
        TransferError::Refused { status: 413, .. } => {
            (Code::TooLarge, "The file is too large for this network. Send a smaller one.")
        }
        TransferError::UnlistedOrigin(origin) => {
            let sentence = format!(
                "The file server redirects uploads to {origin}. If you trust that, add it to the profile's `download_origins`."
            );
            return Problem::new(Code::UnlistedOrigin, sentence);
        }
        &TransferError::Unsealable(SealError::Denied(code, sentence)) => (code, sentence),
        TransferError::Unsealable(error @ SealError::NoKey(_)) => {
            return Problem::new(Code::NoKey, error.to_string());
        }
        TransferError::Disk(error) => {
            let advice = "Send the original file again.";
            let sentence =
                format!("The outbox's copy of the file cannot be read: {}. {advice}", cause(error));
            return Problem::new(Code::Storage, sentence);
        }
        _ => return transferring(error),
    };
    Problem::new(code, sentence)
}

pub(crate) fn downloading(error: &TransferError, folder: &Path) -> Problem {
    match error {
        TransferError::Refused { status: 404 | 410, .. } => file_gone(),
        TransferError::Refused { status: 403, .. } => Problem::new(
            Code::DownloadForbidden,
            "The file server does not let you have this file. Ask the sender to send it to you.",
        ),
        TransferError::WrongSize { .. } | TransferError::WrongHash => Problem::new(
            Code::FileDamaged,
            format!("The file was discarded, because {error}. Ask the sender to send it again."),
        ),
        TransferError::Unopened(reason) if *reason != Unopened::NoKeyServer => keys::unreadable(reason),
        TransferError::Unopened(_) => Problem::new(
            Code::FileEncrypted,
            "The file is encrypted, and this desk has no key server. It is kept until there is one. Ask the sender by radio.",
        ),
        TransferError::TooLarge { limit } => Problem::new(
            Code::FileTooLarge,
            format!(
                "The file was not fetched, because it is over the limit of {}. Ask for a smaller one.",
                size_in_words(*limit)
            ),
        ),
        TransferError::UnlistedOrigin(origin) => Problem::new(
            Code::UnlistedOrigin,
            format!(
                "The file was not fetched, because it is on another server, {origin}. If you trust that one, add it to `download_origins` in your profile."
            ),
        ),
        TransferError::Disk(error) => disk(folder, error),
        _ => transferring(error),
    }
}

pub(crate) fn receiving(error: &TransferError, folder: &Path) -> Problem {
    match error {
        TransferError::Interrupted(_) | TransferError::MediaRefused(_) => Problem::new(
            Code::TransferBroken,
            format!(
                "The file did not arrive whole, and was discarded: {error}. Ask the sender to send it again."
            ),
        ),
        _ => downloading(error, folder),
    }
}

pub(crate) fn pulling(error: &TransferError, folder: &Path) -> Problem {
    match error {
        TransferError::Refused { .. } => {
            Problem::new(Code::FileGone, "Its sender no longer offers this file. Ask them to send it again.")
        }
        TransferError::Interrupted(_) => Problem::new(
            Code::NotNearby,
            "Its sender is out of reach, or no longer off-network. Accept it again when they are nearby.",
        ),
        TransferError::BadAnswer(why) => Problem::new(
            Code::TransferFailed,
            format!("The file cannot be fetched, because {why}. Ask its sender to send it again."),
        ),
        _ => downloading(error, folder),
    }
}

pub(crate) fn releasing(error: &SendError, client: &Client) -> Problem {
    match error {
        SendError::Unacceptable(reason) => Problem::new(
            Code::CannotRelease,
            format!(
                "This network can end the file only while it travels, and {reason}. Tell the recipients instead."
            ),
        ),
        _ => forbidding(
            sending(error, client),
            "You may not end this transmission. Ask a dispatcher who has that right.",
        ),
    }
}

pub(crate) fn asking_for_reports(error: &SendError, client: &Client) -> Problem {
    forbidding(
        sending(error, client),
        "The server does not let you have its stored reports. Ask your administrator for that right.",
    )
}

/// Words a 403 that has no warning.
fn forbidding(problem: Problem, sentence: &str) -> Problem {
    match problem {
        Problem { sip_status: Some(403), warning: None, .. } => {
            Problem { message: sentence.to_owned(), ..problem }
        }
        _ => problem,
    }
}

pub(crate) fn file_gone() -> Problem {
    Problem::new(Code::FileGone, "The server no longer has this file. Ask the sender to send it again.")
}

fn transferring(error: &TransferError) -> Problem {
    match error {
        TransferError::Refused { status: 401, .. } => Problem::new(
            Code::NotAuthorised,
            "The file server did not accept your token. Sign in again, or check the token in your profile.",
        ),
        TransferError::Busy(_) => Problem::new(Code::ServerBusy, "The file server is busy. Try again later."),
        TransferError::Tls(fault) => joining::unreachable("the file server", &fault.clone().into()),
        TransferError::Interrupted(reason) => Problem::new(
            Code::Unreachable,
            format!("Cannot reach the file server: {reason}. Check the network, then try again."),
        ),
        _ => Problem::new(
            Code::TransferFailed,
            format!(
                "The file could not be transferred: {error}. Check `content_url` in your profile, or tell your administrator."
            ),
        ),
    }
}
