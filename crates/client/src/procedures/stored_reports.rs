//! Asks the server for the reports that it has stored. TS 23.282 describes this, and TS 24.282 gives it no form.
//!
//! The MESSAGE has the request type `stored-reports`, and a signalling part with the IDs of one text or file. Its
//! 200 holds the notifications, a page at a time.

use mcdata_gate::Outgoing;
use mcdata_transport::sip::Method;
use mcdata_wire::{
    Body, Priority, Service,
    binary::{Elements, Message},
    xml::{Info, RequestType},
};

use super::report::read_report;
use crate::{MessageHeader, Report, SendError, routes::sip::Sip};

/// How many reports the asker has already.
pub const OFFSET_HEADER: &str = "MCData-Reports-Offset";
/// A page with fewer is the last.
pub const PAGE: usize = 1000;
/// Ten reports from each member of the largest group.
const MAX_PAGES: usize = 100;

pub(crate) async fn fetch(sip: &Sip, about: MessageHeader) -> Result<Vec<Report>, SendError> {
    let context = &sip.context;
    let info = Info { request_type: Some(RequestType::StoredReports), ..Info::default() };
    let signalling = Message::FdSignalling(about.signalling(context, Elements::default()));
    let sealed = context.seal(Outgoing::from(Body::from(info)).with_signalling(signalling))?;
    let mut reports = Vec::new();
    for page in 0..MAX_PAGES {
        let request = sip.request(Method::Message, Service::FileDistribution, Priority::Normal);
        let response =
            sip.send(request.with_header(OFFSET_HEADER, page * PAGE).with_body(sealed.clone())).await?;
        let parts = context.open(response.raw()).unwrap_or_default().signalling;
        let is_last = parts.len() < PAGE;
        let read = parts.into_iter().flatten().filter_map(|it| read_report(&Info::default(), it, true).ok());
        reports.extend(read.filter(|report| report.id == about.id));
        if is_last {
            break;
        }
    }
    Ok(reports)
}
