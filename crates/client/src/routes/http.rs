//! Finds the content server (10.2.1.3), and transfers with a token that it takes.

use std::{sync::Arc, time::Duration};

use mcdata_transport::http::ContentClient;
use mcdata_wire::{
    Body, GroupId, Priority, Service,
    xml::{Info, RequestType},
};
use tokio::{sync::watch, time::timeout};
use url::Url;

use super::sip::Sip;
use crate::{
    Event, SendError, TransferError,
    context::Context,
    identity::{login::TokenKeeper, profile::is_web},
};

const DISCOVERY_WAIT: Duration = Duration::from_secs(10);
const MAX_REDIRECTS: usize = 5;
const NOT_FOUND: TransferError = TransferError::BadAnswer("the network did not say where its file server is");

pub(crate) struct ContentServer {
    pub(crate) context: Arc<Context>,
    pub(crate) sip: Arc<Sip>,
    pub(crate) tokens: Arc<TokenKeeper>,
    /// Its address, if the server has given one.
    pub(crate) discovered: watch::Sender<Option<Url>>,
}

impl ContentServer {
    /// `group` is the file's, if that is known.
    pub(crate) async fn transfer<T, Transfer: Future<Output = Result<T, TransferError>>>(
        &self,
        group: Option<&GroupId>,
        start: impl Fn(ContentClient) -> Transfer,
    ) -> Result<T, TransferError> {
        let profile = self.context.profile();
        let url = match &profile.content_url {
            Some(url) => url.clone(),
            None => Box::pin(self.discover(group)).await?,
        };
        self.transfer_with(url, start).await
    }

    /// The token goes to the origin of this URL.
    pub(crate) async fn transfer_with<T, Transfer: Future<Output = Result<T, TransferError>>>(
        &self,
        url: Url,
        start: impl Fn(ContentClient) -> Transfer,
    ) -> Result<T, TransferError> {
        let profile = self.context.profile();
        let tokens = &self.tokens.tokens;
        let origins = &profile.download_origins;
        let content = || ContentClient::new(profile.web(), url.clone(), tokens.current.subscribe(), origins);
        // Without one, the server would refuse what may only have to wait.
        tokens.ensure().await.map_err(|error| TransferError::Interrupted(error.to_string()))?;
        let (mut token, mut moved_to, mut tries) = (Some(tokens.get()), None, 0..MAX_REDIRECTS);
        loop {
            let mut server = content();
            server.moved_to.clone_from(&moved_to);
            match start(server).await {
                Err(TransferError::Refused { status: 401, .. })
                    if let Some(old) = token.take()
                        && self.tokens.replace(old.clone()).await => {}
                Err(TransferError::Moved(to)) if tries.next().is_some() => moved_to = Some(*to),
                outcome => return outcome,
            }
        }
    }

    /// A user who may send to nobody directly is refused unless a group is named.
    async fn discover(&self, group: Option<&GroupId>) -> Result<Url, TransferError> {
        let mut found = self.discovered.subscribe();
        _ = timeout(DISCOVERY_WAIT, self.sip.until_up()).await;
        let ask = async |calling_group| {
            let info = Info { request_type: Some(RequestType::Discovery), calling_group, ..Info::default() };
            let sealed = self.context.seal(Body::from(info))?;
            self.sip.message(Service::FileDistribution, Priority::Normal, sealed).await
        };
        for group in [group.cloned(), self.context.profile().groups.first().map(|group| group.id.clone())] {
            match ask(group).await {
                Ok(_) => {
                    let answer = timeout(DISCOVERY_WAIT, found.wait_for(Option::is_some)).await;
                    return answer.ok().and_then(|url| url.ok()?.clone()).ok_or(NOT_FOUND);
                }
                Err(SendError::Link(reason)) => return Err(TransferError::Interrupted(reason)),
                Err(_) => {}
            }
        }
        Err(NOT_FOUND)
    }

    /// The token will go there, so it is taken only while an answer is awaited, and never in another user's name.
    pub(crate) async fn note_answer(&self, info: &Info) {
        let url = info.content_server.as_ref().and_then(|url| url.parse::<Url>().ok());
        let profile = self.context.profile();
        let is_awaited = self.discovered.receiver_count() > 0 && profile.content_url.is_none();
        let is_from_server = info.calling_user.as_ref().is_none_or(|user| *user == profile.user);
        if let Some(url) = url.filter(|url| is_awaited && is_from_server && is_web(url)) {
            self.context.current.send_modify(|it| Arc::make_mut(it).content_url = Some(url.clone()));
            self.discovered.send_replace(Some(url));
            self.context.tell(Event::Changed).await;
        }
    }
}
