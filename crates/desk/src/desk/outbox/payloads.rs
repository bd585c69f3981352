//! Short data that is sent at once and not stored: payloads for applications, and a tester's own octets.

use mcdata_client::{Limits, MessageHeader, RawRequest, application};
use mcdata_problem::{Code, Problem};
use mcdata_wire::{
    ConversationId, MessageId,
    binary::{Elements, Payload},
};

use super::orders::{check_party, check_rights, check_size, target_of};
use crate::{PayloadOrder, Priority, Profile, Right, desk::Desk, problems};

impl PayloadOrder {
    /// Finds what can be found wrong without the network.
    pub fn check(&self, profile: &Profile) -> Result<(), Problem> {
        check_party(&self.to, profile)?;
        check_rights(Right::Text, &self.to, Priority::Normal, profile)?;
        if self.application.trim().is_empty() {
            return Err(Problem::new(
                Code::BadCommand,
                "The application has no ID. Give a number up to 255, or a name.",
            ));
        }
        check_size(
            self.data.len() as u64,
            (profile.limits_for(self.to.group()).text(), Limits::MAX_TEXT),
            "payload",
            "Send less at once.",
        )
    }
}

impl Desk {
    /// Resolves once the server has taken it.
    pub async fn send_payload(&self, order: PayloadOrder) -> Result<MessageId, Problem> {
        order.check(&self.profile())?;
        self.check_group_is_known(&order.to)?;
        let target = target_of(&order.to)?;
        let mut heading = MessageHeader::new(ConversationId::random(), None);
        heading.marks.priority = self.turn(|turn| turn.send_at(heading.marks.priority)).0;
        let application = application::named(order.application.trim());
        let elements = Elements {
            application,
            application_metadata: order.metadata.map(Into::into),
            ..Elements::default()
        };
        let payload = Payload { content_type: Payload::BINARY, data: order.data };
        let sent = self.0.client.texts.send(&target, &heading, payload, elements, &Default::default()).await;
        sent.map(|_| heading.id).map_err(|error| problems::sending(&error, &self.0.client))
    }

    /// Sends a tester's own octets. They are not stored.
    pub async fn send_raw(&self, request: RawRequest) -> Result<(), Problem> {
        request.send(&self.0.client).await.map_err(|error| problems::sending(&error, &self.0.client))
    }
}
