//! An inquiry, its report, its evidence and its hold. None of these signs in.

use std::path::PathBuf;

use mcdata_desk::{
    Code, Command, Evidence, EvidenceCheck, InquiryAnswer, Item, LocalFile, Problem, Question, Reply,
    Reviewer, Scope, Writing,
};
use serde_json::json;

use super::review::{open, open_for};
use crate::{
    arguments::{
        Options,
        review::{Hold, Inquire, Report, Whose},
    },
    exit::{Ended, Exit, Failure},
    output::Output,
};

pub(crate) async fn inquire(Inquire { id, terms }: Inquire, options: &Options, output: &mut Output) -> Ended {
    let mut filter = terms.filter().await?;
    let (reviewer, scope) = open_for(&filter, &terms.subject.span.whose, options, output).await?;
    if let Some(id) = id {
        filter.item = Some(reviewer.ask::<Item>(Command::ItemWithId { id, scope }).await?.key);
    }
    let (answer, stories): (InquiryAnswer, Vec<_>) =
        reviewer.ask(Command::WholeInquiry(Question { filter, scope })).await?;
    let as_json: Vec<_> =
        stories.iter().map(|(user, story)| json!({ "user": user, "happenings": story })).collect();
    output.either(
        &json!({ "inquiry": answer.inquiry, "watch": answer.watch, "stories": as_json }),
        &output.names.inquiry(&answer, &stories),
    )?;
    Ok(Exit::Done)
}

async fn write(
    command: fn(Writing) -> Command,
    Report { file, terms }: Report,
    options: &Options,
    output: &mut Output,
) -> Result<Reply, Failure> {
    let filter = terms.filter().await?;
    let (reviewer, scope) = open_for(&filter, &terms.subject.span.whose, options, output).await?;
    Ok(reviewer.execute(command(Writing { filter, path: Some(file), scope })).await?)
}

pub(crate) async fn report(report: Report, options: &Options, output: &mut Output) -> Ended {
    let file: LocalFile = write(Command::IncidentReport, report, options, output).await?.try_into()?;
    output.either(
        &json!({ "event": "reported", "path": file.path }),
        &format!("The report is {}", file.path.display()),
    )?;
    Ok(Exit::Done)
}

pub(crate) async fn evidence(report: Report, options: &Options, output: &mut Output) -> Ended {
    let it: Evidence = write(Command::Evidence, report, options, output).await?.try_into()?;
    output.warn_of(it.warnings.iter().filter(|it| it.code != Code::ArchiveBehind));
    if it.direct_messages > 0 {
        output.note("Its report quotes direct messages, which may be on any subject. Read it before you hand it over.");
    }
    output.either(
        &json!({ "event": "evidence", "path": it.path, "key": it.key, "warnings": it.warnings, "direct_messages": it.direct_messages }),
        &format!("The evidence is {}\nIt is signed with the key {}", it.path.display(), it.key),
    )?;
    Ok(Exit::Done)
}

pub(crate) async fn verify(path: PathBuf, key: Option<String>, output: &mut Output) -> Ended {
    let is_key_given = key.is_some();
    let check: EvidenceCheck =
        Reviewer::of_folder(PathBuf::new()).ask(Command::VerifyEvidence { path, key }).await?;
    let mut lines: Vec<_> = check.findings.iter().map(|finding| finding.what.clone()).collect();
    if lines.is_empty() {
        lines.push(format!("The evidence is intact. Files: {}.", check.files));
    }
    lines.extend(check.key.as_ref().map(|key| format!("It is signed with the key {key}")));
    output.either(&check, &lines.join("\n"))?;
    if check.findings.is_empty() && !is_key_given {
        output.note("Anyone can sign with a key of their own. Ask the control room for its key's fingerprint, and add --key.");
    }
    Ok(if check.findings.is_empty() { Exit::Done } else { Exit::Refused })
}

pub(crate) async fn hold(command: Hold, options: &Options, output: &mut Output) -> Ended {
    let reviewer = open(options, &Whose::default(), output).await.map_err(|failure| match failure {
        Failure::Problem(_, Problem { code: Code::NoHistory, .. }) => {
            let sentence = "A hold belongs in a desk's data folder, and this one has no history. Check --data-dir. The shared archive deletes nothing.";
            Problem::new(Code::NoHistory, sentence).into()
        }
        other => other,
    })?;
    match command {
        Hold::Add { name, terms } => {
            let add = Command::AddHold { name: name.clone(), filter: terms.filter().await? };
            let warning = reviewer.ask::<Vec<Problem>>(add).await?.pop();
            output.warn_of(&warning);
            if terms.subject.span.whose.is_all() {
                output.warning("A hold is for this desk. The shared archive keeps every desk's trail, but not their files: add it there too.");
            }
            let words = format!("The hold “{}” stands.", name.trim());
            output
                .either(&json!({ "event": "hold-added", "name": name.trim(), "warning": warning }), &words)?;
        }
        Hold::Remove { name } => {
            reviewer.execute(Command::RemoveHold { name: name.clone() }).await?;
            output
                .either(&json!({ "event": "hold-removed", "name": name.trim() }), "The hold is removed.")?;
        }
        Hold::List => {
            let holds: Vec<_> = reviewer.ask(Command::Holds).await?;
            let incidents: Vec<_> = reviewer.ask(Command::Incidents { scope: Scope::Desk }).await?;
            holds.iter().try_for_each(|it| output.either(it, &output.names.hold(it, &incidents)))?;
            if holds.is_empty() {
                output.note("There is no hold.");
            }
        }
    }
    Ok(Exit::Done)
}
