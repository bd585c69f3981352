//! `send`, `send-status`, `send-file` and `forward`.

use std::{collections::HashSet, time::Duration};

use futures_util::future::OptionFuture;
use mcdata_desk::{
    Code, Command, FileOrder, GroupId, Item, Party, Priority, Problem, Profile, Reviewer, Scope, TextOrder,
    Via, Wanted, check_forwardable,
};

use super::{
    audience::parties,
    chase::find,
    following::{Followed, follow},
    signed_in::SignedIn,
};
use crate::{
    arguments::{Forward, Options, Send, SendFile, SendStatus, Sending},
    exit::{Ended, Exit},
    output::Output,
};

const TIME_TO_PULL: Duration = Duration::from_secs(60);

/// With no text yet.
async fn text_order(sending: &Sending, options: &Options) -> Result<TextOrder, Problem> {
    let Sending { wait, reply_to, conversation, urgency, deadline, chase, .. } = *sending;
    let mut parties = parties(&sending.targets, options).await?.into_iter();
    Ok(TextOrder {
        to: parties.next().unwrap_or_default(),
        also: parties.collect(),
        incident: sending.incident.clone(),
        conversation,
        reply_to,
        wanted: (wait.is_some() || deadline.is_some()).then_some(Wanted::Delivery),
        priority: urgency.into(),
        alias: sending.alias.clone(),
        deadline,
        chases: chase,
        ..TextOrder::default()
    })
}

/// With no file yet.
fn file_order(like: TextOrder) -> FileOrder {
    let TextOrder { to, also, incident, conversation, reply_to, priority, alias, deadline, chases, .. } =
        like;
    FileOrder {
        to,
        also,
        incident,
        conversation,
        reply_to,
        priority,
        alias,
        deadline,
        chases,
        ..FileOrder::default()
    }
}

pub(crate) async fn text(arguments: Send, options: &Options, output: &mut Output) -> Ended {
    let Send { sending, text, report, needs_reply } = arguments;
    let order = text_order(&sending, options).await?;
    let order =
        TextOrder { text, needs_reply, wanted: report.or(order.wanted.filter(|_| !needs_reply)), ..order };
    let profile = options.profile_for(sending.off_network).await?;
    order.check(&profile)?;
    SignedIn::run_once(profile, options, output, async |session, output| {
        session.act_as(sending.alias, output).await?;
        send(session, output, vec![Command::SendText(order)], sending.wait, None, false).await
    })
    .await
}

pub(crate) async fn forward(arguments: Forward, options: &Options, output: &mut Output) -> Ended {
    let Forward { id, sending, mandatory } = arguments;
    let order = text_order(&sending, options).await?;
    SignedIn::run_once(
        options.profile_for(sending.off_network).await?,
        options,
        output,
        async |session, output| {
            let item = find(&session.desk, id).await?;
            check_forwardable(&item)?;
            let wait = wait_for_file(sending.wait, sending.off_network && item.file.is_some(), output);
            let command = match item.text {
                Some(text) => Command::SendText(TextOrder { text, ..order }),
                None => {
                    Command::SendFile(FileOrder { forward: Some(item.key), mandatory, ..file_order(order) })
                }
            };
            session.act_as(sending.alias, output).await?;
            send(session, output, vec![command], wait, None, false).await
        },
    )
    .await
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
        send(session, output, vec![command], None, None, false).await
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
    let SendFile {
        sending,
        mut files,
        replaces,
        only,
        mandatory,
        no_report,
        available_for,
        via,
        extend,
        requested_priority,
    } = arguments;
    let mut seen = HashSet::new();
    files.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
    if replaces.is_some() && files.len() > 1 {
        return Err(Problem::new(Code::Usage, "A file is replaced by one other. Name only that.").into());
    }
    let reviewer = Reviewer::of_folder(options.data_dir()?);
    let old = OptionFuture::from(
        replaces.map(|id| reviewer.ask::<Item>(Command::ItemWithId { id, scope: Scope::Desk })),
    );
    let old = old.await.transpose()?;
    let terms = FileOrder {
        replaces: old.as_ref().map(|it| it.key),
        only,
        mandatory,
        no_report,
        available_for,
        via,
        requested_priority,
        ..file_order(text_order(&sending, options).await?)
    };
    let orders: Vec<_> = files.into_iter().map(|path| FileOrder { path, ..terms.clone() }).collect();
    let profile = options.profile_for(sending.off_network).await?;
    // So that none goes if one is missing.
    for order in &orders {
        order.check(&profile).map_err(|problem| match orders.len() {
            1 => problem,
            _ => Problem {
                message: format!("Nothing is sent, because of {}. {problem}", order.path.display()),
                ..problem
            },
        })?;
    }
    let wait = wait_for_file(sending.wait, sending.off_network, output);
    SignedIn::run_once(profile, options, output, async |session, output| {
        session.act_as(sending.alias, output).await?;
        send(session, output, orders.into_iter().map(Command::SendFile).collect(), wait, old, extend).await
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

/// If one cannot be put in the outbox, those before it still go, and the rest do not.
async fn send(
    session: &mut SignedIn,
    output: &mut Output,
    commands: Vec<Command>,
    wait: Option<Duration>,
    replaced: Option<Item>,
    extend: bool,
) -> Ended {
    let is_ordinary = |it: &Command| {
        matches!(
            it,
            Command::SendText(TextOrder { priority: Priority::Normal, .. })
                | Command::SendFile(FileOrder { priority: Priority::Normal, .. })
        )
    };
    // So that a member whom the profile omits is in the list.
    if commands.iter().all(is_ordinary) {
        session.learn_of_units(output).await?;
    }
    let mut items: Vec<Item> = Vec::new();
    let mut is_whole = true;
    for command in commands {
        match session.execute(command, output).await {
            Ok(Ok(reply)) => items.push(reply.try_into()?),
            Ok(Err(problem)) if items.is_empty() => return Err(problem.into()),
            Ok(Err(problem)) => {
                output.problem(
                    Problem { message: format!("{problem} Only the files before it are sent."), ..problem },
                    None,
                );
                is_whole = false;
                break;
            }
            Err(failure) => {
                for item in items {
                    session.desk.tell(Command::Withdraw { item: item.key }).await?;
                }
                return Err(failure);
            }
        }
    }
    items.first().into_iter().for_each(|item| warn_about(item, session, output, extend && wait.is_none()));
    let followed = items.into_iter().map(|item| Followed::new(item, replaced.clone())).collect();
    let exit = follow(session, output, followed, wait, extend).await?;
    Ok(if is_whole { exit } else { Exit::Refused })
}

fn warn_about(item: &Item, session: &SignedIn, output: &Output, extends_unattended: bool) {
    if item.priority == Priority::Emergency {
        output.warning("You are in emergency: all that you send is one, until `mcdata alert end`.");
    }
    let changes_state = session.desk.profile().extensions || item.via() == Some(Via::Media);
    if item.priority > Priority::Normal && item.parties().any(|it| it.group().is_some()) && !changes_state {
        output.warning(
            "Without `extensions` in the profile, this has priority but does not change the group's state.",
        );
    }
    if extends_unattended && item.via() != Some(Via::Media) {
        output.warning(
            "--extend works only while this command runs. Add --wait, or nobody will ask for more time.",
        );
    }
}
