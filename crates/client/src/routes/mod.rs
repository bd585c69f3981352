//! The ways to the other end. They carry what the gate has sealed, and know no procedure.

pub(crate) mod broadcast;
pub(crate) mod direct;
pub(crate) mod http;
pub(crate) mod sip;

use std::sync::Arc;

use self::{
    broadcast::{Reception, UserService},
    direct::{Direct, DirectFiles, DirectSender},
    http::ContentServer,
    sip::Sip,
};
use crate::{context::Context, identity::login::TokenKeeper, keys::KeyKeeper};

pub(crate) struct Routes {
    pub(crate) context: Arc<Context>,
    pub(crate) keys: Arc<KeyKeeper>,
    pub(crate) sip: Arc<Sip>,
    pub(crate) http: Arc<ContentServer>,
    pub(crate) broadcast: Arc<Reception>,
    pub(crate) user_service: Arc<UserService>,
    pub(crate) direct: Arc<Direct>,
    pub(crate) direct_sender: DirectSender,
    pub(crate) direct_files: DirectFiles,
}

impl Routes {
    pub(crate) fn new(context: &Arc<Context>, tokens: &Arc<TokenKeeper>, keys: &Arc<KeyKeeper>) -> Self {
        let sip = Arc::new(Sip { context: context.clone(), connection: Default::default() });
        let http = Arc::new(ContentServer {
            context: context.clone(),
            sip: sip.clone(),
            tokens: tokens.clone(),
            discovered: Default::default(),
        });
        let broadcast = Arc::new(Reception::new(context.clone(), sip.clone()));
        let direct = Arc::new(Direct::new(context.clone()));
        Self {
            context: context.clone(),
            keys: keys.clone(),
            user_service: Arc::new(UserService::new(broadcast.clone(), http.clone())),
            direct_sender: DirectSender(direct.clone()),
            direct_files: DirectFiles::new(direct.clone()),
            sip,
            http,
            broadcast,
            direct,
        }
    }
}
