//! Asks the server for the reports that it has stored. TS 23.282 describes this, and TS 24.282 gives it no form.
//!
//! The MESSAGE has the request type `stored-reports`, and a signalling part with the IDs of one text or file. Its
//! 200 holds the notifications, a page at a time.

use mcdata_transport::sip::Method;
use mcdata_wire::{
    Body, ConversationId, MessageId, Priority, Service,
    binary::{Elements, Message},
    xml::{Info, RequestType},
};

use crate::{Client, MessageHeader, Refusal, Report, SendError, report::read_report};

/// How many reports the asker has already.
pub const OFFSET_HEADER: &str = "MCData-Reports-Offset";
/// A page with fewer is the last.
pub const PAGE: usize = 1000;
/// Ten reports from each member of the largest group.
const MAX_PAGES: usize = 100;

impl Client {
    /// Each is marked as aggregated, since when it reached the server is not known.
    pub async fn stored_reports(
        &self,
        conversation: ConversationId,
        id: MessageId,
    ) -> Result<Vec<Report>, SendError> {
        let about = self
            .signalling(&MessageHeader { id, ..MessageHeader::new(conversation, None) }, Elements::default());
        let info = Info { request_type: Some(RequestType::StoredReports), ..Info::default() };
        let body = Body {
            info: Some(info),
            signalling: vec![Message::FdSignalling(about).encode()?],
            ..Body::default()
        };
        let mut reports = Vec::new();
        for page in 0..MAX_PAGES {
            let request = self.new_request(Method::Message, Service::FileDistribution, Priority::Normal);
            let request = request.with_header(OFFSET_HEADER, page * PAGE).with_body(body.clone().encode());
            let parts = Refusal::check(self.connection()?.send(request).await?)?
                .decode_body()
                .unwrap_or_default()
                .signalling;
            let read =
                |octets: &Vec<u8>| read_report(&Info::default(), Message::decode(octets).ok()?, true).ok();
            reports.extend(parts.iter().filter_map(read).filter(|report| report.id == id));
            if parts.len() < PAGE {
                break;
            }
        }
        Ok(reports)
    }
}
