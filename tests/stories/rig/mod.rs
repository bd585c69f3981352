//! What the stories are told with.

pub(crate) mod bodies;
pub(crate) mod clock;
pub(crate) mod controls;
pub(crate) mod lossy_link;
pub(crate) mod meddler;
pub(crate) mod operator;
pub(crate) mod ports;
pub(crate) mod scene;
pub(crate) mod scripted_media;
pub(crate) mod scripted_server;
pub(crate) mod seeds;
pub(crate) mod upload_start;
