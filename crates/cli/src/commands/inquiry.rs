//! An inquiry, its report, its evidence and its hold. None of these signs in.

use std::path::PathBuf;

use mcdata_desk::{Code, Filter, History, Problem, history::verify_evidence};
use serde_json::json;

use super::review::{no_such_item, note_gaps, open};
use crate::{
    arguments::{
        Options,
        review::{Hold, Inquire, Report, Terms, Whose},
    },
    exit::{Ended, Exit, Failure},
    output::Output,
};

async fn take_up(
    terms: &Terms,
    options: &Options,
    output: &mut Output,
) -> Result<(History, Filter), Failure> {
    let whose = &terms.subject.span.whose;
    let filter = terms.filter().await?;
    let history = open(options, whose, output).await?;
    note_gaps(&history, &filter, whose, options, output).await?;
    Ok((history, filter))
}

pub(crate) async fn inquire(Inquire { id, terms }: Inquire, options: &Options, output: &mut Output) -> Ended {
    let (history, mut filter) = take_up(&terms, options, output).await?;
    if let Some(id) = id {
        filter.item = Some(history.item_with_id(id).await?.ok_or_else(|| no_such_item(id))?.key);
    }
    let (answer, stories) = history.inquiry_with_stories(&filter).await?;
    let as_json: Vec<_> =
        stories.iter().map(|(user, story)| json!({ "user": user, "happenings": story })).collect();
    output.either(
        &json!({ "inquiry": answer.inquiry, "watch": answer.watch, "stories": as_json }),
        &output.names.inquiry(&answer, &stories),
    )?;
    Ok(Exit::Done)
}

pub(crate) async fn report(Report { file, terms }: Report, options: &Options, output: &mut Output) -> Ended {
    let (history, filter) = take_up(&terms, options, output).await?;
    let own = History::open(&options.data_dir()?).unwrap_or_default();
    let file = history.incident_report(&filter, Some(file), own.as_ref()).await?;
    output.either(
        &json!({ "event": "reported", "path": file.path }),
        &format!("The report is {}", file.path.display()),
    )?;
    Ok(Exit::Done)
}

pub(crate) async fn evidence(
    Report { file, terms }: Report,
    options: &Options,
    output: &mut Output,
) -> Ended {
    let (history, filter) = take_up(&terms, options, output).await?;
    let folder = options.data_dir()?;
    let it =
        history.evidence(&filter, Some(file), History::open(&folder).unwrap_or_default(), folder).await?;
    it.warnings.iter().filter(|it| it.code != Code::ArchiveBehind).for_each(|it| output.warning(&it.message));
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
    let check = verify_evidence(path, key).await?;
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
    if History::open(&options.data_dir()?)?.is_none() {
        let sentence = "A hold belongs in a desk's data folder, and this one has no history. Check --data-dir. The shared archive deletes nothing.";
        return Err(Problem::new(Code::NoHistory, sentence).into());
    }
    let history = open(options, &Whose::default(), output).await?;
    match command {
        Hold::Add { name, terms } => {
            let warning = history.add_hold(&name, &terms.filter().await?).await?;
            warning.iter().for_each(|it| output.warning(&it.message));
            if terms.subject.span.whose.is_all() {
                output.warning("A hold is for this desk. The shared archive keeps every desk's trail, but not their files: add it there too.");
            }
            let words = format!("The hold “{}” stands.", name.trim());
            output
                .either(&json!({ "event": "hold-added", "name": name.trim(), "warning": warning }), &words)?;
        }
        Hold::Remove { name } => {
            history.remove_hold(&name).await?;
            output
                .either(&json!({ "event": "hold-removed", "name": name.trim() }), "The hold is removed.")?;
        }
        Hold::List => {
            let holds = history.holds().await?;
            holds.iter().try_for_each(|it| output.either(it, &output.names.hold(it)))?;
            if holds.is_empty() {
                output.note("There is no hold.");
            }
        }
    }
    Ok(Exit::Done)
}
