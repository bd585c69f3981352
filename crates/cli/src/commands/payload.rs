//! `send-payload`: data for a program at the other end.

use std::{fs::File, io::Read, path::Path};

use mcdata_desk::{Code, Command, Event, LocalFile, PayloadOrder, Problem};

use super::signed_in::SignedIn;
use crate::{
    arguments::{Options, SendPayload},
    exit::{Ended, Exit, Failure},
    output::Output,
};

/// More than any payload, so that a larger file is still found to be too large.
const MOST_READ: u64 = 1 << 20;

pub(crate) async fn run(arguments: SendPayload, options: &Options, output: &mut Output) -> Ended {
    let SendPayload { target, application, metadata, text, file, off_network } = arguments;
    let data = file.map_or(Ok(text.unwrap_or_default().into_bytes()), |path| read(&path))?;
    let order = PayloadOrder { to: target.party(), application, data, metadata };
    let profile = options.profile_for(off_network).await?;
    order.check(&profile)?;
    let send = async |session: &mut SignedIn, output: &mut Output| {
        let sent = session.execute(Command::SendPayload(order), output).await?;
        let id =
            sent.map_err(|problem| Failure::refused_unless(&[Code::BadRecipient], problem))?.try_into()?;
        output.event(&Event::Sent { id })?;
        Ok(Exit::Done)
    };
    SignedIn::run_once(profile, options, output, send).await
}

fn read(path: &Path) -> Result<Vec<u8>, Problem> {
    let mut data = Vec::new();
    let read = File::open(LocalFile::inspect(path)?.path)
        .and_then(|file| file.take(MOST_READ).read_to_end(&mut data));
    read.map(|_| data).map_err(|error| {
        Problem::new(Code::FileUnreadable, format!("{} cannot be read: {error}.", path.display()))
    })
}
