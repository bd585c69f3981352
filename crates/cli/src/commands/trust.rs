//! The audit trail, backups and the shared archive. None of these signs in.

use std::{
    io,
    path::{Path, PathBuf},
    pin::pin,
};

use chrono::{DateTime, Utc};
use futures_util::TryStreamExt;
use mcdata_desk::{
    Command, Reviewer, Scope,
    history::{Archived, Backup, Restored},
    plain_line,
    trail::{Head, Verification},
};
use serde::Serialize;
use serde_json::{
    json,
    value::{RawValue, to_raw_value},
};

use super::review::{archive_address, open};
use crate::{
    arguments::{Options, review::Whose},
    exit::{Ended, Exit, Failure},
    output::Output,
};

pub(crate) async fn verify(head: Option<Head>, options: &Options, output: &mut Output) -> Ended {
    let verify = Command::Verify { head: head.map(|it| it.to_string()) };
    let found: Verification = open(options, &Whose::default(), output).await?.ask(verify).await?;
    let mut lines: Vec<_> = found.findings.iter().map(|finding| finding.what.clone()).collect();
    if lines.is_empty() {
        lines.push(format!(
            "The trail is intact, and the history agrees with it. Entries: {}.",
            found.entries
        ));
        lines.extend(
            (found.removed > 0).then(|| format!("Retention has removed the first {}.", found.removed)),
        );
        lines.extend(found.head.map(|head| format!("Its head is {head}")));
    }
    lines.extend(found.losses.iter().map(|loss| format!("The trail records a loss. {}", plain_line(loss))));
    output.either(&found, &lines.join("\n"))?;
    if found.findings.is_empty() && head.is_none() {
        output.note("Without --head, this cannot show a trail that was cut off or written anew.");
    }
    Ok(if found.findings.is_empty() { Exit::Done } else { Exit::Refused })
}

#[derive(Serialize)]
struct AuditLine {
    head: Head,
    at: DateTime<Utc>,
    body: Box<RawValue>,
}

pub(crate) async fn audit(options: &Options, output: &mut Output) -> Ended {
    let archive = open(options, &Whose::default(), output).await?.history(Scope::Desk).await?;
    let mut records = pin!(archive.trail());
    while let Some(record) = records.try_next().await? {
        // The body goes out as it is stored, so that its hash can be checked by other means.
        let quoted = || to_raw_value(&record.body);
        let body =
            RawValue::from_string(record.body.clone()).or_else(|_| quoted()).map_err(io::Error::from)?;
        let line = AuditLine { head: record.head, at: record.at, body };
        output.either(&line, &serde_json::to_string(&line).map_err(io::Error::from)?)?;
    }
    Ok(Exit::Done)
}

pub(crate) async fn back_up(folder: PathBuf, options: &Options, output: &mut Output) -> Ended {
    let Backup { path, head, warning } =
        open(options, &Whose::default(), output).await?.ask(Command::Backup { path: Some(folder) }).await?;
    output.warn_of(&warning);
    output.either(
        &json!({ "event": "backed-up", "path": path, "head": head, "warning": warning }),
        &format!("The backup is in {}\nIts head is {head}", path.display()),
    )?;
    Ok(Exit::Done)
}

pub(crate) async fn restore(backup: &Path, options: &Options, output: &mut Output) -> Ended {
    let Restored { set_aside: aside, warning } =
        Reviewer::of_folder(options.data_dir()?).ask(Command::Restore { path: backup.to_owned() }).await?;
    output.warn_of(&warning);
    let words = aside
        .as_ref()
        .map(|path| format!(" What was there before is in {}", path.display()))
        .unwrap_or_default();
    output.either(
        &json!({ "event": "restored", "set_aside": aside, "warning": warning }),
        &format!("The backup is restored.{words}"),
    )?;
    Ok(Exit::Done)
}

pub(crate) async fn archive(options: &Options, output: &mut Output) -> Ended {
    let address = archive_address(options)?;
    let Archived { entries, is_encrypted: encrypted, warning } = open(options, &Whose::default(), output)
        .await?
        .ask(Command::CopyToArchive(address))
        .await
        .map_err(Failure::refused)?;
    output.warn_of(&warning);
    let words = format!(
        "The shared archive has this desk's trail up to entry {entries}. The connection was {}.",
        if encrypted { "encrypted" } else { "NOT encrypted" }
    );
    output.either(
        &json!({ "event": "archived", "entries": entries, "encrypted": encrypted, "warning": warning }),
        &words,
    )?;
    Ok(Exit::Done)
}
