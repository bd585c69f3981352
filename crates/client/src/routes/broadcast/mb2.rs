//! A group's file on the media plane, if the server maps it to a bearer (TS 24.582 7.4).

use std::{path::Path, time::Duration};

use mcdata_transport::{
    broadcast::{Tuner, mb2},
    msrp::{Receiver, Sender},
    transfer::SparseFile,
};
use mcdata_wire::{
    MessageId,
    mbms::control::Mapping,
    xml::{Listening, Usage},
};
use tokio::time::timeout;

use super::Reception;
use crate::{Expected, Meter, Origin, TransferError};

const WAIT_FOR_MAP: Duration = Duration::from_secs(5);

/// Gives the octets that were repaired, or `None` if the file comes in its own session, as it does if that starts first.
pub(crate) async fn receive(
    reception: &Reception,
    origin: &Origin,
    (sender, receiver): (&Sender, &mut Receiver),
    (path, expected, meter): (&Path, Expected, &Meter),
) -> Result<Option<u64>, TransferError> {
    if origin.group.is_none() || expected.hash.is_none() || !reception.is_heard() {
        return Ok(None);
    }
    let mut bearers = reception.bearers.subscribe();
    let is_mapped = async { bearers.wait_for(|it| it.mapping_of(origin.id).is_some()).await.is_ok() };
    tokio::select! {
        _ = timeout(WAIT_FOR_MAP, is_mapped) => {}
        () = receiver.until_stirred() => return Ok(None),
    }
    let Some((mapping, tuner)) = join_mapping(reception, origin.id).await else { return Ok(None) };

    let mut file = SparseFile::create(path, expected, meter).await?;
    let unmapped = async { _ = bearers.wait_for(|it| it.mapping_of(origin.id) != Some(&mapping)).await };
    mb2::receive(tuner, mapping.ssrc, unmapped, &mut file).await?;
    let session = &mut mb2::Session(sender, receiver);
    let repaired = file.mend(session).await?;
    // The file is safe, whether the server hears of that or not.
    _ = session.want_no_more().await;
    Ok(Some(repaired))
}

/// The server's answer to the report decides: a listener who is too late is refused, and served by unicast.
async fn join_mapping(reception: &Reception, id: MessageId) -> Option<(Mapping, Tuner)> {
    let bearers = &reception.bearers;
    let mapping = bearers.borrow().mapping_of(id)?.clone();
    let (pilot, announcer) = bearers.borrow().heard(mapping.bearer)?;
    let tuner = reception.tune(&reception.sip.connection().ok()?, mapping.subchannel, pilot).ok()?;
    let listening =
        Listening { is_listening: true, session: Some(id.to_string()), bearers: vec![mapping.bearer] };
    let usage = Usage { listening: Some(listening), ..Usage::default() };
    reception.report_usage(&announcer, usage).await.ok()?;
    Some((mapping, tuner))
}
