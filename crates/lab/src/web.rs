//! The lab's one web server: files, keys, the message store and, where users sign in, the OpenID provider and the documents.

use std::sync::Arc;

use axum::{
    Router,
    extract::{Request, State},
    middleware::map_request_with_state,
};
use headers::{Authorization, HeaderMapExt, authorization::Bearer};

use crate::{
    Error, content::Content, directory::Directory, documents::Documents, keys::kms, openid, server::Boxes,
};

pub(crate) fn routes(
    directory: &Arc<Directory>,
    content: &Arc<Content>,
    boxes: &Arc<Boxes>,
    documents: Option<Arc<Documents>>,
) -> Result<Router, Error> {
    let routes = content.clone().routes().merge(kms::routes(directory.clone())).merge(boxes.clone().routes());
    let Some(documents) = documents else { return Ok(routes) };
    let routes = routes.merge(documents.routes()).merge(openid::routes(directory.clone())?);
    Ok(routes.layer(map_request_with_state(directory.clone(), learn_of_token)))
}

async fn learn_of_token(State(directory): State<Arc<Directory>>, request: Request) -> Request {
    if let Some(bearer) = request.headers().typed_get::<Authorization<Bearer>>() {
        directory.learn_of(bearer.token()).await;
    }
    request
}
