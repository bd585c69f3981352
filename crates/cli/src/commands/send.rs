//! `send`, `send-status` and `send-file`.

use std::time::Duration;

use mcdata_desk::{
    AliasId, Code, Command, FileOrder, GroupId, Item, Outcome, Party, Priority, Problem, Profile, TextOrder,
    UserId, Via, Wanted,
};
use tokio::time::timeout;

use super::{following::Following, signed_in::SignedIn};
use crate::{
    arguments::{Options, Send, SendFile, SendStatus, Sending},
    exit::{Ended, Exit},
    output::Output,
};

const TIME_TO_PULL: Duration = Duration::from_secs(60);

pub(crate) async fn text(arguments: Send, options: &Options, output: &mut Output) -> Ended {
    let Send { sending, text, report } = arguments;
    let Sending { target, wait, reply_to, conversation, urgency, alias, off_network } = sending;
    let wanted = report.or(wait.map(|_| Wanted::Delivery));
    let order = TextOrder {
        to: target.party(),
        text,
        conversation,
        reply_to,
        wanted,
        priority: urgency.into(),
        alias,
        status: None,
    };
    let profile = options.profile_for(off_network).await?;
    order.check(&profile)?;
    let work = async |session: &mut SignedIn, output: &mut Output| {
        send(session, output, order.alias.clone(), Command::SendText(order), wait, false).await
    };
    SignedIn::run_once(profile, options, output, work).await
}

pub(crate) async fn status(arguments: SendStatus, options: &Options, output: &mut Output) -> Ended {
    let SendStatus { group, status: given, off_network } = arguments;
    let profile = options.profile_for(off_network).await?;
    let order = |profile: &Profile| {
        let status = Some(find_status(given.trim(), &group, profile)?);
        Ok::<_, Problem>(TextOrder { status, ..TextOrder::new(Party::Group(group.clone()), "") })
    };
    // Otherwise the statuses are known only once the group's document is.
    if profile.address.is_none() {
        order(&profile)?;
    }
    SignedIn::run_once(profile, options, output, async |session, output| {
        let command = Command::SendText(order(&session.desk.profile())?);
        send(session, output, None, command, None, false).await
    })
    .await
}

fn find_status(given: &str, group: &GroupId, profile: &Profile) -> Result<u16, Problem> {
    let statuses = profile.statuses_of(Some(group));
    let named =
        statuses.iter().find(|status| status.text.eq_ignore_ascii_case(given)).map(|status| status.id);
    named.or(given.parse().ok()).ok_or_else(|| {
        let known: String = statuses.iter().map(|status| format!("{:?}, ", status.text)).collect();
        let sentence = format!("{given:?} is not a status. Give {known}or a number up to 65535.");
        Problem::new(Code::UnknownStatus, sentence)
    })
}

pub(crate) async fn file(arguments: SendFile, options: &Options, output: &mut Output) -> Ended {
    let Sending { target, wait, reply_to, conversation, urgency, alias, off_network } = arguments.sending;
    let order = FileOrder {
        to: target.party(),
        path: arguments.file,
        conversation,
        reply_to,
        only: arguments.only,
        mandatory: arguments.mandatory,
        no_report: arguments.no_report,
        available_for: arguments.available_for,
        via: arguments.via,
        requested_priority: arguments.requested_priority,
        deadline: arguments.deadline,
        chases: arguments.chase,
        priority: urgency.into(),
        alias: alias.clone(),
    };
    let profile = options.profile_for(off_network).await?;
    order.check(&profile)?;
    let wait = wait_for_file(wait, off_network, output);
    SignedIn::run_once(profile, options, output, async |session, output| {
        send(session, output, alias, Command::SendFile(order), wait, arguments.extend).await
    })
    .await
}

/// Off-network, the command itself serves the file.
pub(super) fn wait_for_file(
    asked: Option<Duration>,
    is_off_network: bool,
    output: &Output,
) -> Option<Duration> {
    let wait = asked.or(is_off_network.then_some(TIME_TO_PULL))?;
    if is_off_network {
        output.note(&format!(
            "Off-network, a file can be fetched only while its sender runs: for up to {} s now (--wait), and again during `listen --off-network`.",
            wait.as_secs()
        ));
    }
    Some(wait)
}

async fn send(
    session: &mut SignedIn,
    output: &mut Output,
    alias: Option<AliasId>,
    command: Command,
    wait: Option<Duration>,
    extend: bool,
) -> Ended {
    session.act_as(alias, output).await?;
    let item: Item = session.execute(command, output).await??.try_into()?;
    if item.priority == Priority::Emergency {
        output.warning("You are in emergency: all that you send is one, until `mcdata alert end`.");
    }
    let changes_state = session.desk.profile().extensions || item.via() == Some(Via::Media);
    if item.priority > Priority::Normal && item.party.group().is_some() && !changes_state {
        output.warning(
            "Without `extensions` in the profile, this has priority but does not change the group's state.",
        );
    }
    if extend && wait.is_none() && item.via() != Some(Via::Media) {
        output.warning(
            "--extend works only while this command runs. Add --wait, or nobody will ask for more time.",
        );
    }
    follow(session, output, &item, wait, extend, &[]).await
}

/// Sees an item out of the outbox, waits for its reports, and sums up.
pub(super) async fn follow(
    session: &mut SignedIn,
    output: &mut Output,
    item: &Item,
    wait: Option<Duration>,
    extend: bool,
    again_to: &[UserId],
) -> Ended {
    let desk = session.desk.clone();
    let mut following = Following::new(&desk, item, extend, again_to).await?;
    let is_sent = following.until_sent(session, output).await?;
    if let Some(wait) = wait {
        timeout(wait, following.until_last_words(session, output)).await.unwrap_or(Ok(()))?;
    }
    session.show_pending(output)?;
    if wait.is_some() && item.tally.expected == 0 {
        output.warning(
            "The profile does not list this group's members, so only those who reported are counted.",
        );
    }
    let recipients = desk.recipients(item.key).await?;
    let counted = || recipients.iter().filter(|it| it.expected || item.tally.expected == 0);
    let everyone_has_it = counted().next().is_some() && counted().all(|it| it.status.has_it());
    let recipients = recipients.into_iter().map(|it| Outcome { user: it.user, status: it.status }).collect();
    output.sum_up(item.id, recipients, wait.is_some() || !is_sent, item.wanted.is_some())?;
    Ok(match wait {
        None if !is_sent => Exit::Refused,
        Some(_) if !everyone_has_it => Exit::Incomplete,
        _ => Exit::Done,
    })
}
