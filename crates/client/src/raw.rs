//! A request whose binary parts are a tester's own octets, right or wrong.

use mcdata_wire::{
    Body, Priority, Service,
    xml::{Info, RequestType},
};

use crate::{Client, PriorityAndAlias, SendError, Target};

#[derive(Debug, Clone)]
pub struct RawRequest {
    pub service: Service,
    /// With none, it is a one-to-one request that names nobody.
    pub target: Option<Target>,
    pub signalling: Option<Vec<u8>>,
    pub payload: Option<Vec<u8>>,
}

impl Client {
    pub async fn send_raw(
        &self,
        RawRequest { service, target, signalling, payload }: RawRequest,
    ) -> Result<(), SendError> {
        let types @ [one_to_one, _] = match service {
            Service::FileDistribution => [RequestType::OneToOneFd, RequestType::GroupFd],
            _ => [RequestType::OneToOneSds, RequestType::GroupSds],
        };
        let address = match &target {
            Some(target) => self
                .check_clear(target)
                .map(|()| self.addressed(target, &PriorityAndAlias::default(), types))?,
            None => Body {
                info: Some(Info { request_type: Some(one_to_one), ..Info::default() }),
                ..Body::default()
            },
        };
        let body = Body { signalling: signalling.into_iter().collect(), payload, ..address };
        self.send_message(service, Priority::Normal, body).await.map(drop)
    }
}
