//! Stores what a recipient reports of, or replies to, a text or a file that this desk sent.

use mcdata_client::{self as client, Disposition};
use mcdata_store::{Item, Report, Result, Status, Via, Writer, trail::StrayReport};
use mcdata_wire::binary::{FileDisposition, ShortDataDisposition};

use crate::{
    Event,
    desk::{inbox::arrivals::ArrivalContext, ledger::Effect},
};

pub(crate) fn store_report(
    db: &Writer<'_>,
    context: &ArrivalContext,
    report: client::Report,
) -> Result<Option<Effect>> {
    let status = status_of(report.disposition);
    let is_on_file = matches!(report.disposition, Disposition::File(_));
    let kept = Report {
        status,
        via: report.via.and_then(|word| word.parse().ok()).filter(|_| status == Status::Downloaded),
        arrived_at: context.now,
        stated_at: Some(report.stated_at),
        aggregated: report.aggregated,
    };
    let Some((_, key)) = db.request(report.id)? else {
        if !context.off_network {
            let account = context.account.clone();
            let stray = StrayReport { account, id: report.id, is_on_file, user: report.from, report: kept };
            db.add_stray_report(stray)?;
        }
        return Ok(None);
    };
    let (id, off_network, via) = db.id_and_way(key)?;
    let now = context.now;
    // Anyone can claim anything off-network, which must not touch what a server has vouched for.
    if off_network != context.off_network || via.is_some() != is_on_file {
        tracing::warn!(%id, "ignored a report of the wrong kind");
        return Ok(None);
    }
    // The report proves that the server took the request, though its answer may be late or lost.
    // On the media plane, only a download proves that it took all of the file.
    if via == Some(Via::Media) && status != Status::Downloaded {
        db.mark_begun(report.id, now)?;
    } else {
        db.mark_taken(report.id, now)?;
    }
    let moved = db.add_report(key, &report.from, kept)?;
    if moved {
        db.forget_refused_offer(key)?;
    }
    Ok(Some(Effect::Changed(key, moved.then_some(Event::Report { id, from: report.from, status }))))
}

/// For an item that has arrived, and may answer one that this desk sent.
pub(crate) fn note_reply(db: &Writer<'_>, reply: &Item) -> Result<Option<Effect>> {
    let Some((key, from)) = reply.reply_to.as_ref().and_then(|it| it.key).zip(reply.sender.clone()) else {
        return Ok(None);
    };
    let item = db.bare_item(key)?;
    let text =
        reply.file.as_ref().map(|it| format!("[{}]", it.name)).or(reply.text.clone()).unwrap_or_default();
    let event = item.needs_reply.then_some(Event::Reply { id: item.id, from, text });
    Ok((item.outgoing && item.off_network == reply.off_network).then_some(Effect::Changed(key, event)))
}

pub(crate) fn status_of(disposition: Disposition) -> Status {
    use ShortDataDisposition::{Delivered, DeliveredAndRead, PreventedBySystem, Read, Undelivered};
    match disposition {
        Disposition::Text(Undelivered) => Status::Undelivered,
        // The recipient's system forbids reports, which says nothing of the text.
        Disposition::Text(PreventedBySystem) => Status::NoReport,
        Disposition::Text(Delivered) => Status::Delivered,
        Disposition::Text(Read | DeliveredAndRead) => Status::Read,
        Disposition::File(FileDisposition::Accepted) => Status::Accepted,
        Disposition::File(FileDisposition::Rejected) => Status::Rejected,
        Disposition::File(FileDisposition::Deferred) => Status::Deferred,
        Disposition::File(FileDisposition::Completed) => Status::Downloaded,
    }
}
