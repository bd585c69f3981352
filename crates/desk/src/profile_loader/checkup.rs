//! Connects step by step, and says how far that got. It signs in with a real desk, so that whatever the server
//! delivers meanwhile is kept.

use mcdata_client::{
    Address, Affiliation, LinkFailure, NetError, Profile, Proxy, Stage, documents::FetchError,
    login::LoginError,
};
use mcdata_problem::{Code, Problem};
use mcdata_wire::xml::configuration::InitialConfiguration;
use tokio::time::Instant;

use super::{
    ProfileLoader,
    progress::{Progress, Stop},
};
use crate::{Checkup, Desk, DeskView, Step, problems::joining};

const OWN_GROUPS: &str = "The profile lists the groups itself.";
const TRUSTED: &str = "It is trusted, current, and for the right name.";

/// When a checkup signs in by browser.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Browser {
    Never,
    IfNeeded,
    Always,
}

impl ProfileLoader {
    /// `tell` hears of each change. `open` gives the desk for a profile, which may be one that is running.
    pub async fn check<Opening: Future<Output = Result<Desk, Problem>>>(
        &self,
        browser: Browser,
        tell: &(dyn Fn(&Checkup) + Sync),
        open: impl Fn(Profile) -> Opening,
    ) -> Checkup {
        let mut progress = Progress::new(self.draft.network(), tell);
        let steps = async {
            let initial = self.reach(&mut progress).await?;
            let desk = self.get_in(initial.as_ref(), browser, &mut progress, &open).await?;
            report_groups(&desk.view(), &mut progress);
            progress.begin(Step::Upload);
            match desk.try_upload().await.map_err(|problem| (Step::Upload, problem))? {
                Some(host) => progress
                    .pass(Step::Upload, format!("A test file went to {host}, and came back the same.")),
                None => progress.skip(Step::Upload, "You may send files to nobody."),
            }
            super::delivery::check(desk, &mut progress, &open).await
        };
        let stop = steps.await.err();
        progress.end(stop)
    }

    /// The first three steps, for the network's address and then for its proxies.
    async fn reach(&self, progress: &mut Progress<'_>) -> Result<Option<InitialConfiguration>, Stop> {
        progress.begin(Step::Name);
        let (initial, answering) = match self.draft.fetch_initial(&self.cache()).await {
            Ok(initial) => (initial, self.draft.address.as_ref()),
            // The desk can do without it, and the configuration's step will say what is wrong.
            Err(_) if let Some(copy) = self.on_disk(may_block!(Self::cached_initial)).await => {
                (Some(copy), None)
            }
            Err(error) => {
                let step = match &error {
                    FetchError::Unreachable { error, .. } => step_of(error),
                    _ => Step::Configuration,
                };
                pass_before(step, self.draft.network(), progress);
                if step > Step::Certificate && self.draft.address.as_ref().is_some_and(Address::is_tls) {
                    progress.pass(Step::Certificate, TRUSTED.to_owned());
                }
                return Err((step, joining::address(&error)));
            }
        };
        let draft = self.informed(initial.as_ref());
        let (mut reached, mut first_stop) = (None::<&Proxy>, None);
        for proxy in draft.proxy.iter().chain(&draft.backup_proxies) {
            match proxy.probe(&draft).await.map_err(|error| joining::net_error(&error)) {
                Ok(()) => reached = reached.or(Some(proxy)),
                Err(error) if first_stop.is_none() => {
                    let problem =
                        joining::unreachable(&format!("the SIP proxy at {}", proxy.address()), &error);
                    pass_before(step_of(&error), proxy.host(), progress);
                    first_stop = Some((step_of(&error), problem));
                }
                Err(_) => {}
            }
        }
        let Some(proxy) = reached else {
            let sentence = "Neither the profile nor the network names a SIP proxy. Give one as `proxy`.";
            return Err(first_stop.unwrap_or((Step::Name, Problem::new(Code::BadProfile, sentence))));
        };
        let mut hosts: Vec<_> =
            answering.map(|address| address.host()).into_iter().chain([proxy.host()]).collect();
        hosts.dedup();
        progress.pass(Step::Name, format!("Found {}.", hosts.join(" and ")));
        let problem = first_stop.map(|(_, problem)| problem);
        progress.pass_despite(Step::Connection, format!("Reached {proxy}."), problem);
        if proxy.is_tls() {
            progress.pass(Step::Certificate, TRUSTED.to_owned());
        } else {
            progress.skip(Step::Certificate, "The proxy is reached without TLS.");
        }
        Ok(initial)
    }

    /// Gives a desk whose link is up. A sign-in that turns out to be gone is made anew, once.
    async fn get_in<Opening: Future<Output = Result<Desk, Problem>>>(
        &self,
        initial: Option<&InitialConfiguration>,
        mut browser: Browser,
        progress: &mut Progress<'_>,
        open: impl Fn(Profile) -> Opening,
    ) -> Result<Desk, Stop> {
        loop {
            progress.begin(Step::SignIn);
            let known = self.on_disk(may_block!(Self::user)).await;
            let profile = match known.filter(|_| browser != Browser::Always || self.draft.token.is_some()) {
                Some(user) => self.complete(initial, user),
                None if browser == Browser::Never => Err(joining::login(&LoginError::Needed)),
                None => {
                    browser = Browser::Never;
                    let show = |url: &str| progress.await_browser(Some(url.to_owned()));
                    let signed_in = self.sign_in_by_browser(initial, show).await;
                    progress.await_browser(None);
                    signed_in
                }
            };
            let profile = profile.map_err(|problem| (Step::SignIn, problem))?;
            self.keep_sip_password(&profile).await;
            progress.begin(Step::Registration);
            let since = Instant::now();
            let desk = open(profile).await.map_err(|problem| (Step::Registration, problem))?;
            match desk.try_link(since).await {
                Err(LinkFailure::Login(error)) if error.needs_user() && browser != Browser::Never => {
                    browser = Browser::Always
                }
                outcome => return report_link(&desk, outcome, progress).map(|()| desk),
            }
        }
    }
}

fn step_of(error: &NetError) -> Step {
    match error {
        NetError::Name(_) => Step::Name,
        NetError::Connection(_) => Step::Connection,
        NetError::Tls(_) => Step::Certificate,
    }
}

fn pass_before(failed: Step, host: &str, progress: &mut Progress<'_>) {
    for (step, verb) in [(Step::Name, "Found"), (Step::Connection, "Reached")] {
        if step < failed {
            progress.pass(step, format!("{verb} {host}."));
        }
    }
}

/// The steps from the sign-in to the authorisation, by how far the link got.
fn report_link(
    desk: &Desk,
    outcome: Result<(), LinkFailure>,
    progress: &mut Progress<'_>,
) -> Result<(), Stop> {
    let (profile, mut notices) = (desk.profile(), desk.notices());
    let failed = outcome.as_ref().err().map(|failure| match failure {
        LinkFailure::Link { error, .. } => step_of(&joining::net_error(error)),
        LinkFailure::OffNetwork(..) => Step::Connection,
        LinkFailure::Login(_) => Step::SignIn,
        LinkFailure::Protection(_) => Step::Configuration,
        LinkFailure::NoKeys(_) => Step::Keys,
        LinkFailure::Forgotten => Step::Authorisation,
        LinkFailure::PasswordNeeded | LinkFailure::WrongPassword | LinkFailure::UnknownChallenge(_) => {
            Step::Registration
        }
        LinkFailure::Refused(stage, _) | LinkFailure::Unanswered(stage) => match stage {
            Stage::Registration => Step::Registration,
            Stage::Authorisation => Step::Authorisation,
            Stage::Affiliation => Step::Affiliation,
        },
    });
    let mut take = |codes: &[Code]| notices.extract_if(.., |it| codes.contains(&it.code)).next();
    let has_passed = |step| failed.is_none_or(|failed| step < failed);
    match profile.token {
        Some(_) => progress.skip(Step::SignIn, "The profile has a fixed token."),
        None if has_passed(Step::SignIn) => {
            let problem = take(&[Code::SignInRevoked, Code::RenewalFailed]).or(take(&[Code::NoKeyring]));
            progress.pass_despite(Step::SignIn, format!("Signed in as {}.", profile.user), problem);
        }
        None => {}
    }
    match profile.address {
        None => match take(&[Code::ProfileSlip]) {
            None => progress.skip(Step::Configuration, OWN_GROUPS),
            slip => progress.pass_despite(Step::Configuration, OWN_GROUPS.to_owned(), slip),
        },
        Some(_) if has_passed(Step::Configuration) => {
            let count = profile.groups.len();
            let detail = format!("The network gives you {count} group{}.", if count == 1 { "" } else { "s" });
            let problem = take(&[Code::BadDocument]).or(take(&[Code::WrongClock, Code::ProfileSlip]));
            progress.pass_despite(Step::Configuration, detail, problem);
        }
        Some(_) => {}
    }
    if profile.has_key_server() && outcome.is_ok() {
        let states: Vec<_> = desk.view().keys.iter().map(|it| it.in_words() + ".").collect();
        let problem = take(&[Code::NoKey, Code::KeyRunningOut, Code::KeyShared]);
        progress.pass_despite(Step::Keys, states.join(" "), problem);
    }
    if has_passed(Step::Registration) {
        let detail = format!("Registered as {}.", profile.identity());
        progress.pass_despite(Step::Registration, detail, take(&[Code::Unencrypted]));
    }
    if has_passed(Step::Authorisation) {
        progress.pass(Step::Authorisation, format!("{} took the token.", profile.server));
    }
    failed.zip(outcome.err()).map_or(Ok(()), |(step, failure)| Err((step, joining::link(&failure, &profile))))
}

fn report_groups(view: &DeskView, progress: &mut Progress<'_>) {
    if view.groups.is_empty() {
        return progress.skip(Step::Affiliation, "You have no groups.");
    }
    let joined = view.groups.iter().filter(|it| it.affiliation == Affiliation::Affiliated).count();
    let names = |is_refused| {
        let missing = view.groups.iter().filter(|it| it.wanted && it.affiliation != Affiliation::Affiliated);
        let names: Vec<_> = missing
            .filter(|it| (it.affiliation == Affiliation::Refused) == is_refused)
            .map(|it| &*it.name)
            .collect();
        Some(names.join(", ")).filter(|it| !it.is_empty())
    };
    let refused = names(true).map(|names| format!("The server has not affiliated you to {names}, so no alert will come from there. Ask your administrator whether you are a member."));
    let unknown =
        names(false).map(|names| format!("The server has not said whether you are affiliated to {names}."));
    let sentences: Vec<_> = refused.into_iter().chain(unknown).collect();
    let problem = (!sentences.is_empty()).then(|| Problem::new(Code::NotAffiliated, sentences.join(" ")));
    let detail = format!("Affiliated to {joined} of {}.", view.groups.len());
    progress.pass_despite(Step::Affiliation, detail, problem);
}
