//! A request whose binary parts are a tester's own octets, right or wrong.

use mcdata_gate::Outgoing;
use mcdata_wire::{
    Body, Priority, Service,
    xml::{Info, RequestType},
};

use crate::{Client, PriorityAndAlias, SendError, Target, routes::Routes};

#[derive(Debug, Clone)]
pub struct RawRequest {
    pub service: Service,
    /// With none, it is a one-to-one request that names nobody.
    pub target: Option<Target>,
    pub signalling: Option<Vec<u8>>,
    pub payload: Option<Vec<u8>>,
}

impl RawRequest {
    pub async fn send(self, client: &Client) -> Result<(), SendError> {
        let Self { service, target, signalling, payload } = self;
        let Routes { context, sip, .. } = &*client.routes;
        let types @ [one_to_one, _] = match service {
            Service::FileDistribution => RequestType::FILE,
            _ => [RequestType::OneToOneSds, RequestType::GroupSds],
        };
        let address = match &target {
            Some(target) => target.documents(context, &PriorityAndAlias::default(), types),
            None => Info { request_type: Some(one_to_one), ..Info::default() }.into(),
        };
        let body = Body { signalling: signalling.into_iter().collect(), payload, ..address };
        let cover = match &target {
            Some(target) => context.cover(target).await?,
            // With nobody named, it is protected as for the user themselves.
            None => context.cover(&Target::User(context.written.user.clone())).await?,
        };
        let sealed = context.seal(Outgoing::content(&cover, body))?;
        sip.message(service, Priority::Normal, sealed).await.map(drop)
    }
}
