//! `decode`: explains a message or a capture.

use std::{
    fs::File,
    io::{self, Cursor, Read},
    ops::ControlFlow,
};

use mcdata_desk::undecodable;
use mcdata_trace::{Decoded, Findings, decode};
use serde_json::json;

use super::named_files::unusable;
use crate::{
    arguments::testing::Decode,
    exit::{Ended, Exit},
    output::Output,
};

pub(crate) fn run(Decode { file, hex }: Decode, output: &Output) -> Ended {
    let (what, input): (_, Box<dyn Read>) = match file {
        None => ("That".to_owned(), Box::new(Cursor::new(hex.join(" ")))),
        Some(path) if path.as_os_str() == "-" => ("The input".to_owned(), Box::new(io::stdin())),
        Some(path) => {
            (path.display().to_string(), Box::new(File::open(&path).map_err(unusable(&path, "read"))?))
        }
    };
    let (mut messages, mut broken) = (0, 0);
    let mut printed = Ok(());
    let findings = decode(input, |message| {
        messages += 1;
        broken += u64::from(!message.explanation.flaws.is_empty());
        printed = output.either(&message, &in_words(&message));
        if printed.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let Findings { capture, cut_off, notes } = findings.map_err(|error| undecodable(&what, &error))?;
    printed?;
    if capture {
        let event = json!({ "event": "capture", "messages": messages, "broken": broken, "cut_off": cut_off, "notes": notes });
        output.either(&event, &format!("Messages: {messages}. Broken: {broken}."))?;
    }
    notes.iter().for_each(|note| output.warning(note));
    Ok(if cut_off || broken > 0 { Exit::BadInput } else { Exit::Done })
}

fn in_words(Decoded { explanation, arrow }: &Decoded) -> String {
    let Some(arrow) = arrow else {
        let heading = format!("{}  {}", explanation.title, explanation.summary);
        return format!("{}\n{explanation}", heading.trim()).trim_end().to_owned();
    };
    let remark = arrow.remark.as_ref().map(|it| format!("{it}\n")).unwrap_or_default();
    format!("{arrow}\n{explanation}{remark}")
}
