//! What can go wrong on the way into a network, and what to try.

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_client::{
    ClientWarning, LinkError, LinkFailure, NetError, Profile, Stage, TlsFault,
    documents::{DocumentError, FetchError},
    login::LoginError,
    rights::Demand,
};
use mcdata_problem::{Code, Problem};

use super::refused;

/// `what` is the server, in words that follow "cannot reach".
pub(crate) fn unreachable(what: &str, error: &NetError) -> Problem {
    let day = |time: &DateTime<Utc>| time.format("%-d %B %Y").to_string();
    let by_clock = |edge: &str, date: &Option<DateTime<Utc>>| {
        let validity = date.map(|date| format!("It is valid {edge} {}. ", day(&date))).unwrap_or_default();
        format!(
            "{validity}If today is not {}, set this computer's clock. Otherwise tell the server's administrator.",
            day(&Utc::now())
        )
    };
    let (code, advice) = match error {
        NetError::Name(_) => (Code::UnknownName, "Check its spelling, and that this computer is on the right network.".into()),
        NetError::Connection(_) => (Code::Unreachable, "Check the network, and that the server is running.".into()),
        NetError::Tls(TlsFault::Expired(date)) => (Code::CertificateExpired, by_clock("until", date)),
        NetError::Tls(TlsFault::NotYetValid(date)) => (Code::CertificateNotYetValid, by_clock("from", date)),
        NetError::Tls(TlsFault::Untrusted) => (
            Code::CertificateUntrusted,
            "If the network has an authority of its own, get that one's certificate from your administrator, and give it as the CA file (`ca_file`).".into(),
        ),
        NetError::Tls(TlsFault::WrongName) => {
            (Code::CertificateWrongName, "Use the name that the certificate was made for, or tell the server's administrator.".into())
        }
        NetError::Tls(TlsFault::OwnCertificateNeeded | TlsFault::OwnCertificateRefused) => {
            (Code::ClientCertificate, "Get one for this desk from your administrator, and give it as `client_certificate`.".into())
        }
        NetError::Tls(TlsFault::NotTls) => (Code::NotTls, "Check the port, and how the address begins.".into()),
        NetError::Tls(TlsFault::File(_)) => (Code::CertificateFile, "Check the certificate files that the profile names.".into()),
        NetError::Tls(TlsFault::Other(_)) => {
            (Code::TlsFailed, "Check that the port is the one for TLS, and whether the server needs a client certificate.".into())
        }
    };
    Problem::new(code, format!("Cannot reach {what}: {error}. {advice}"))
}

pub(crate) fn net_error(error: &LinkError) -> NetError {
    match error {
        LinkError::Net(error) => error.clone(),
        other => NetError::Connection(other.to_string()),
    }
}

pub(crate) fn link(failure: &LinkFailure, profile: &Profile) -> Problem {
    match failure {
        LinkFailure::Link { proxy, error } => {
            unreachable(&format!("the server at {}", proxy.address()), &net_error(error))
        }
        LinkFailure::NoKeys(error) => super::keys::key_server(error),
        LinkFailure::Forgotten => Problem::new(
            Code::Unreachable,
            "The server had forgotten this desk, as after a restart. Alerts may have been missed.",
        ),
        LinkFailure::Unanswered(Stage::Registration) => Problem::new(
            Code::Unreachable,
            "The registration was not answered. Check the proxy's address, and that it is running.",
        ),
        LinkFailure::Unanswered(_) => Problem::new(
            Code::Unreachable,
            "The proxy is there, but the MCData server behind it does not answer. Tell your administrator.",
        ),
        LinkFailure::Refused(_, refusal) if let Some(pause) = refusal.retry_after => Problem {
            message: format!(
                "The server will not take this desk just now, and says to wait {} s. It then signs in again by itself.",
                pause.as_secs()
            ),
            ..refused(refusal)
        },
        LinkFailure::Refused(_, refusal) if refusal.status == 404 && refusal.warning.is_none() => Problem {
            message: format!(
                "The network does not know {} or {}. Check `server` and `user` in your profile.",
                profile.server, profile.user
            ),
            ..refused(refusal)
        },
        LinkFailure::Refused(_, refusal) => refused(refusal),
        LinkFailure::OffNetwork(address, reason) => Problem::new(
            Code::CannotListen,
            format!(
                "Cannot listen off-network on {address}: {reason}. Close what has that port, or change `[off_network]` in your profile."
            ),
        ),
        LinkFailure::PasswordNeeded => Problem::new(
            Code::PasswordNeeded,
            "The network asks for a SIP password. Your administrator has it.",
        ),
        LinkFailure::WrongPassword => Problem::new(
            Code::WrongPassword,
            "The network did not accept the SIP password. It is not tried again by itself, so that the account is not locked.",
        ),
        LinkFailure::UnknownChallenge(name) => Problem::new(
            Code::Refused,
            format!(
                "The network asks for {} authentication, which this console does not have. Ask your administrator for an account with SIP digest.",
                crate::plain_line(name)
            ),
        ),
        LinkFailure::Login(error) => login(error),
        LinkFailure::Protection(demand) => {
            let (how, advice) = match demand {
                Demand::Stated => (
                    "demands signed or encrypted signalling",
                    "Give the key server as `kms` under `[protection]` in the profile",
                ),
                Demand::ByDefault => (
                    "has not switched signed and encrypted signalling off",
                    "If it does not use that, set `clear_unless_stated` under `[habits]` in the profile",
                ),
            };
            let sentence = format!(
                "This network {how}, which this console does not have. Nothing is sent or received, not even alerts. {advice}."
            );
            Problem::new(Code::ProtectionDemanded, sentence)
        }
    }
}

pub(crate) fn login(error: &LoginError) -> Problem {
    let failed = |advice| Problem::new(Code::SignInFailed, format!("The sign-in failed: {error}. {advice}"));
    match error {
        LoginError::Needed => {
            Problem::new(Code::SignInNeeded, "Nobody is signed in to this network. Sign in.")
        }
        LoginError::Revoked => {
            Problem::new(Code::SignInRevoked, "Your sign-in has been revoked, or has run out. Sign in again.")
        }
        LoginError::Unreachable { host, error } => {
            unreachable(&format!("the sign-in server at {host}"), error)
        }
        LoginError::Clock(ahead) => clock(*ahead),
        LoginError::OtherUser(_) => {
            Problem { code: Code::OtherUser, ..failed("Sign in as that one, or use another profile.") }
        }
        LoginError::Abandoned => {
            failed("Try again. If the browser showed an error, tell your administrator.")
        }
        LoginError::Refused(_) | LoginError::Unusable(_) => {
            failed("Try again, or show this to your administrator.")
        }
    }
}

fn clock(ahead: TimeDelta) -> Problem {
    let minutes = (ahead.num_seconds().abs() + 30) / 60;
    let amount = match minutes {
        ..2 => "a minute".to_owned(),
        2..120 => format!("{minutes} minutes"),
        120..2880 => format!("{} hours", (minutes + 30) / 60),
        _ => format!("{} days", (minutes + 720) / 1440),
    };
    let way = if ahead > TimeDelta::zero() { "ahead of" } else { "behind" };
    let sentence = format!(
        "This computer's clock is about {amount} {way} the network's. Set it: signing in and the times in History depend on it."
    );
    Problem::new(Code::WrongClock, sentence)
}

/// For the first document, without which nothing more can be done.
pub(crate) fn address(error: &FetchError) -> Problem {
    match error {
        FetchError::Unreachable { host, error } => unreachable(&format!("the network at {host}"), error),
        _ => Problem::new(
            Code::BadDocument,
            format!(
                "The network's initial configuration cannot be had from that address: {error}. Check the address with your administrator."
            ),
        ),
    }
}

/// A server that is down fails every document for one reason, which is said once.
fn documents(faults: &[&DocumentError]) -> Option<Problem> {
    let DocumentError { document, error, .. } = faults.first()?;
    let others = match faults.len() - 1 {
        0 => String::new(),
        1 => " Neither can one more document.".to_owned(),
        more => format!(" Neither can {more} more documents."),
    };
    let effect = if faults.iter().all(|fault| fault.has_copy) {
        "The last good copy is in use"
    } else {
        "Groups and rights may be missing"
    };
    let sentence = format!(
        "The network's {document} cannot be read: {error}.{others} {effect}. Tell your administrator."
    );
    Some(Problem::new(Code::BadDocument, sentence))
}

pub(crate) fn warnings(warnings: &[ClientWarning], needs_sign_in: bool) -> Vec<Problem> {
    let (mut problems, mut faults) = (Vec::new(), Vec::new());
    for trouble in warnings {
        match trouble {
            // That is the sign-in's trouble, and is told as such.
            ClientWarning::Document(DocumentError { error: FetchError::Refused(401), .. }) if needs_sign_in => {}
            ClientWarning::Document(fault) => faults.push(fault),
            ClientWarning::Clock(ahead) => problems.push(clock(*ahead)),
            ClientWarning::NoMulticast(reason) => problems.push(Problem::new(
                Code::NoMulticast,
                format!("Multicast is not available: {reason}. The console uses unicast instead. Off-network, that reaches only the peers in your profile and those who have called this desk."),
            )),
            ClientWarning::NeighboursUnheard(reason) => problems.push(Problem::new(Code::NeighboursUnheard, format!("Off-network alerts may not arrive: {reason}. Check `[off_network]` in the profile."))),
ClientWarning::Overrun => problems.push(Problem::new(
                Code::Overrun,
                "More is arriving than this desk can store, so it has refused some texts and reports. Calls for help still ring.",
            )),
            ClientWarning::Unverified => problems.push(Problem::new(
                Code::UnverifiedRequest,
                "Something from the server failed its signature or did not decrypt, and was refused. Calls for help still ring. If this goes on, tell your administrator.",
            )),
            ClientWarning::NoKeyring => problems.push(Problem::new(
                Code::NoKeyring,
                "No keyring is available, so your sign-in is kept in memory only. You will have to sign in at the next start.",
            )),
            ClientWarning::Renewal(error) => {
                let Problem { code, message, .. } = login(error);
                let code = if error.needs_user() { code } else { Code::RenewalFailed };
                problems.push(Problem::new(code, format!("The link will be lost when its token runs out. {message}")));
            }
        }
    }
    problems.extend(documents(&faults));
    problems
}
