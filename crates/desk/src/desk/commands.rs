//! Routes each command that takes a desk to the part that carries it out.

use chrono::Utc;
use mcdata_client::rights::Right;
use mcdata_problem::{Code, Problem};
use mcdata_store::{KeptDraft, Party};
use mcdata_wire::Priority;

use super::{
    Inner,
    connection::{
        affiliations::{move_user, set_affiliation},
        aliases::{set_alias, use_alias},
    },
    inbox::{
        answers::{answer_offer, mark_read},
        deferred::deferred_list,
    },
    incidents,
    outbox::{
        audience,
        chase::{send_again, set_deadline},
        fill_in::fill_in,
        orders::{check_group_is_known, check_rights},
        payloads::send_payload,
        staging::keep_draft,
    },
};
use crate::{Command, Reply, Roster, problems};

pub(super) async fn carry_out(desk: &Inner, command: Command) -> Result<Reply, Problem> {
    let Inner {
        ledger,
        client,
        board,
        outbox,
        alarms,
        communications,
        releases,
        recalls,
        units,
        locator,
        ..
    } = desk;
    let account = ledger.user.clone();
    let roster = async || {
        let (alarms, free) = (board.lock().view().alarms, desk.settings.borrow().free_statuses.clone());
        Roster::of(units, &alarms, &free).await
    };
    Ok(match command {
        Command::Reconnect => {
            client.retry_now();
            Reply::Done
        }
        Command::SetAffiliation { group, wanted } => {
            set_affiliation(ledger, client, &group, wanted).await?.into()
        }
        Command::SetAlias { alias, active, take_over } => {
            set_alias(units, &alias, active, take_over).await?.into()
        }
        Command::MoveUser { group, user, wanted, ask } => {
            move_user(ledger, client, &group, &user, wanted, ask).await?.into()
        }
        Command::Roster => roster().await?.into(),
        Command::Locate { parties } => locator.locate(&parties).await?.into(),
        Command::Nearest { alarm } => {
            let alarm = board.lock().alarm(alarm)?;
            locator.freshen();
            roster().await?.nearest(&alarm, &client.direct.nearby(), Utc::now()).into()
        }
        Command::UseAlias { alias } => {
            use_alias(ledger, client, &alias, true).await;
            Reply::Done
        }

        Command::SendText(order) => outbox.send_text(order).await?.into(),
        Command::SendFile(order) => outbox.send_file(order).await?.into(),
        Command::FileRoute(question) => question.answer(&client.profile()).into(),
        Command::SendPayload(order) => send_payload(client, board, order).await?.into(),
        Command::SendRaw(request) => {
            request.send(client).await.map_err(|error| problems::sending(&error, client))?.into()
        }
        Command::Retry { item } => outbox.retry(item).await?.into(),
        Command::Cancel { item } => outbox.tasks.cancel(item).await?.into(),
        Command::Withdraw { item } => outbox.withdraw(item).await?.into(),
        Command::Outbox => {
            let unfinished = ledger.store.read(move |db| db.unfinished(&account)).await?;
            unfinished.into_iter().filter(|item| item.outgoing).collect::<Vec<_>>().into()
        }
        Command::SaveDraft { party, conversation, text } => {
            keep_draft(ledger, KeptDraft { party, conversation, text, ..KeptDraft::default() }).await?.into()
        }
        Command::KeepDraft { draft } => keep_draft(ledger, draft).await?.into(),
        Command::SaveAudience { name, parties } => {
            audience::save(ledger, client, &name, parties).await?.into()
        }
        Command::RemoveAudience { name } => audience::remove(ledger, name).await?.into(),
        Command::OpenIncident(order) => incidents::open(ledger, client, board, order).await?.into(),
        Command::ChangeIncident { incident, act } => {
            incidents::change(ledger, client, incident, act).await?.into()
        }
        Command::SendAgain { item, include_rejected } => {
            send_again(ledger, client, item, include_rejected).await?.into()
        }
        Command::SetDeadline { item, seconds, chases } => {
            set_deadline(ledger, item, seconds, chases).await?.into()
        }
        Command::Overdue => ledger.store.read(move |db| db.overdue(&account)).await?.into(),
        Command::FillIn { item } => fill_in(ledger, client, item).await?.into(),

        Command::MarkRead { items } => mark_read(ledger, items).await?.into(),
        Command::AnswerOffer { item, decision } => answer_offer(ledger, item, decision).await?.into(),
        Command::DeferredList => deferred_list(ledger, client).await?.into(),

        Command::Release { item, warn, reason } => releases.release(item, warn, reason).await?.into(),
        Command::RecallReplaced => recalls.make_owed().await?.into(),
        Command::Extend { item } => releases.extend(item).await?.into(),
        Command::DecideExtension { item, grant } => releases.decide_extension(item, grant).await?.into(),
        Command::LatelyReleased => ledger.store.read(move |db| db.lately_released(&account)).await?.into(),

        Command::StartSession { party, priority, alias } => {
            communications.start_session(&party, priority, alias).await?.into()
        }
        Command::EndSession { party } => communications.end_session(&party).await?.into(),
        Command::SetSessionPriority { party, priority } => {
            communications.set_session_priority(&party, priority).await?.into()
        }
        Command::SetTransferPriority { item, priority } => {
            communications.set_transfer_priority(item, priority).await?.into()
        }

        Command::Emergencies => board.lock().view().into(),
        Command::RaiseAlert { group, alias } => {
            // With no server to refuse it, an alert that nobody can hear must not seem to have been raised.
            if ledger.is_off_network {
                let (party, profile) = (Party::Group(group.clone()), client.profile());
                check_group_is_known(&party, &profile).and(check_rights(
                    Right::Alert,
                    &party,
                    Priority::Normal,
                    &profile,
                ))?;
            }
            board.raise_alert(&group, alias.filter(|_| !ledger.is_off_network)).into()
        }
        Command::Acknowledge { alarm } => alarms.acknowledge(alarm).await?.into(),
        Command::AcknowledgeLink => {
            board.turn(|turn| turn.acknowledge_link());
            Reply::Done
        }
        Command::CancelAlarm { alarm, priority } => alarms.cancel(alarm, priority).await?.into(),
        Command::CancelAlert { group, user } => {
            alarms.cancel_alert(&group, &user.unwrap_or(account)).await?.into()
        }
        Command::EndGroupState { group, state } => alarms.end_group_state(&group, state).await?.into(),
        Command::CloseAlarm { alarm, verdict, note } => alarms.close(alarm, verdict, &note).await?.into(),
        Command::EndOwnEmergency => alarms.end_own_emergency().await?.into(),
        _ => return Err(Problem::new(Code::BadCommand, "That command is the console's, and not a desk's.")),
    })
}
