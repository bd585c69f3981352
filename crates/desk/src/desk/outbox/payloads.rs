//! Payloads for applications, which are sent at once and not stored.

use std::sync::Arc;

use mcdata_client::{Client, Limits, MessageHeader, application};
use mcdata_problem::{Code, Problem};
use mcdata_wire::{
    ConversationId, MessageId,
    binary::{Elements, Payload},
};

use super::orders::{check_group_is_known, check_not_role, check_party, check_rights, target_of};
use crate::{
    Priority, Profile, Right,
    desk::emergency::runner::BoardRunner,
    problems::{self, check_size},
    protocol::PayloadOrder,
};

impl PayloadOrder {
    /// Finds what can be found wrong without the network.
    pub fn check(&self, profile: &Profile) -> Result<(), Problem> {
        check_not_role(&self.to).and(check_party(&self.to, profile))?;
        check_rights(Right::Text, &self.to, Priority::Normal, profile)?;
        if self.application.trim().is_empty() {
            let sentence = "The application has no ID. Give a number up to 255, or a name.";
            return Err(Problem::new(Code::BadCommand, sentence));
        }
        let limits = (profile.limits_for(self.to.group()).text(), Limits::MAX_TEXT);
        check_size(self.data.len() as u64, limits, "payload", "Send less at once.")
    }
}

/// Resolves once the server has taken it.
pub(crate) async fn send_payload(
    client: &Client,
    board: &Arc<BoardRunner>,
    order: PayloadOrder,
) -> Result<MessageId, Problem> {
    order.check(&client.profile())?;
    check_group_is_known(&order.to, &client.profile())?;
    let target = target_of(&order.to)?;
    let mut header = MessageHeader::new(ConversationId::random(), None);
    header.marks.priority = board.turn(|turn| turn.send_at(header.marks.priority)).0;
    let application = application::named(order.application.trim());
    let elements =
        Elements { application, application_metadata: order.metadata.map(Into::into), ..Elements::default() };
    let payload = Payload { content_type: Payload::BINARY, data: order.data };
    let sent = client.texts.send(&target, &header, payload, elements, &Default::default()).await;
    sent.map(|_| header.id).map_err(|error| problems::sending(&error, client))
}
