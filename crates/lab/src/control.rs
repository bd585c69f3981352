//! The endpoint through which a tester steers the lab, and its server drives the BM-SC.

use std::sync::Arc;

use axum::{
    Json, Router,
    extract::{Request, State},
    http::{StatusCode, header},
    middleware::{Next, from_fn_with_state},
    response::Response,
    routing::post,
};
use headers::{Authorization, HeaderMapExt, authorization::Bearer};
use mcdata_steering::{
    Action, BroadcastOrder, FaultOrder, KeyOrder, LabBroadcast, LabKeys, LabUnit, StandingFault, UnitOrder,
};
use subtle::ConstantTimeEq;

use crate::{network::User, server::Server, units::Field};

type Parts = State<(Arc<Server>, Arc<Field>)>;

type Answer<T> = Result<Json<T>, (StatusCode, String)>;

fn refused(sentence: String) -> (StatusCode, String) {
    (StatusCode::UNPROCESSABLE_ENTITY, sentence)
}

pub(crate) fn routes(server: Arc<Server>, field: Arc<Field>, bmsc: Router) -> Router {
    Router::new()
        .route("/steer", post(steer))
        .route("/faults", post(faults))
        .route(
            "/decisions",
            post(async |State((_, field)): Parts| Json(field.directory.decisions.0.borrow().clone())),
        )
        .route("/keys", post(keys))
        .route("/city", post(async || Json(crate::city::draw())))
        .route("/broadcast", post(broadcast))
        .with_state((server, field.clone()))
        .merge(bmsc)
        .layer(from_fn_with_state(field, guard))
}

/// No web page has any business here, so any Origin is foreign.
async fn guard(
    State(field): State<Arc<Field>>,
    request: Request,
    next: Next,
) -> Result<Response, StatusCode> {
    let (endpoint, headers) = (&field.directory.control, request.headers());
    let is_own_host = headers.get(header::HOST).is_some_and(|host| host == endpoint.url.authority());
    if headers.contains_key(header::ORIGIN) || !is_own_host {
        return Err(StatusCode::FORBIDDEN);
    }
    let given = headers.typed_get::<Authorization<Bearer>>();
    if !given.is_some_and(|it| it.token().as_bytes().ct_eq(endpoint.token.as_bytes()).into()) {
        return Err(StatusCode::UNAUTHORIZED);
    }
    Ok(next.run(request).await)
}

async fn faults(State((server, _)): Parts, Json(order): Json<FaultOrder>) -> Answer<Vec<StandingFault>> {
    server.faults.order(order).map(Json).map_err(refused)
}

async fn keys(State((server, _)): Parts, Json(order): Json<KeyOrder>) -> Answer<LabKeys> {
    server.order_keys(&order).await.map(Json).map_err(refused)
}

async fn broadcast(State((server, _)): Parts, Json(order): Json<BroadcastOrder>) -> Answer<LabBroadcast> {
    server.bearers.order(&order).map(Json).map_err(refused)
}

async fn steer(State((server, field)): Parts, Json(request): Json<UnitOrder>) -> Answer<Vec<LabUnit>> {
    let directory = &field.directory;
    if let Some((id, action)) = request.order {
        let done = match (directory.user(&id), action) {
            (None, _) => Err(format!("The lab has no user {id}. Check the ID.")),
            (Some(_), Action::DropLink) => {
                server.bindings.drop_links(&id).then_some(()).ok_or(format!("{id} is not signed in."))
            }
            (Some(_), Action::RevokeSignIn) if directory.sign_ins.revoke(&id) => {
                server.bindings.drop_links(&id);
                Ok(())
            }
            (Some(_), Action::RevokeSignIn) => Err(format!("{id} has not signed in by browser.")),
            (Some(_), Action::Congest { answer }) => {
                server.capacity.congest(&id, answer);
                Ok(())
            }
            (Some(_), Action::Release { warn }) => server
                .capacity
                .release_files_of(&id, warn)
                .then_some(())
                .ok_or(format!("No file of {id} is still on its way.")),
            (Some(user), action) => field.steer(user, action, &request.from).await,
        };
        done.map_err(refused)?;
    }
    let describe = |user: &User| {
        let groups = directory.groups_of(&user.id).map(|group| group.id.clone()).collect();
        let alerts = server.emergencies.alerts_of(&user.id);
        let online = field.unit(&user.id).is_some();
        LabUnit { id: user.id.clone(), groups, online, nearby: user.nearby, alerts }
    };
    Ok(Json(directory.network.users.iter().filter(|user| user.simulate.is_some()).map(describe).collect()))
}
