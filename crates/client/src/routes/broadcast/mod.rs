//! Listening to broadcast bearers (clause 19), and receiving files on them: by FLUTE, or on the media plane by MB2.
//!
//! Broadcast only ever saves work. Whatever goes wrong with it, the file still comes by unicast.

mod bearers;
pub(crate) mod mb2;
mod user_service;

use std::{
    collections::HashMap,
    io,
    net::{IpAddr, Ipv4Addr, SocketAddrV4},
    sync::Arc,
};

use mcdata_transport::{
    broadcast::Tuner,
    net::udp::Loss,
    sip::{Connection, Method, Request},
};
use mcdata_wire::{
    Body, DecodeError, Priority, Service, SipUri,
    mbms::{
        Tmgi,
        control::{Control, Pilot},
        subchannels,
    },
    xml::{Info, Usage},
};
use parking_lot::Mutex;
use tokio::{
    sync::watch,
    time::{MissedTickBehavior, interval},
};
use tokio_util::sync::DropGuard;

use self::bearers::{Bearers, MAX_BEARERS, TICK};
use super::sip::Sip;
use crate::{Event, SendError, context::Context};

pub(crate) use self::user_service::{Announced, UserService};

pub(crate) struct Reception {
    context: Arc<Context>,
    sip: Arc<Sip>,
    bearers: watch::Sender<Bearers>,
    /// Each guard stops the task that reads that bearer's general purpose subchannel.
    subchannels: Mutex<HashMap<Tmgi, DropGuard>>,
    /// Why multicast is not available.
    pub(crate) fault: Mutex<Option<String>>,
}

impl Reception {
    pub(crate) fn new(context: Arc<Context>, sip: Arc<Sip>) -> Self {
        let bearers = watch::Sender::default();
        Self { context, sip, bearers, subchannels: Mutex::default(), fault: Mutex::default() }
    }

    /// Announcements last only as long as the link on which they came.
    pub(crate) fn forget(&self) {
        self.subchannels.lock().clear();
        self.bearers.send_replace(Bearers::default());
    }

    pub(crate) fn is_heard(&self) -> bool {
        self.bearers.borrow().hears_any()
    }

    /// One announcement that is broken has the whole message refused, and changes nothing (19.3.2).
    pub(crate) async fn note_announcements(
        &self,
        connection: &Connection,
        request: &Request,
        usage: &Usage,
        sdp: Option<&[u8]>,
    ) -> Result<(), DecodeError> {
        let announcer =
            request.address("P-Asserted-Identity").unwrap_or_else(|| self.context.profile().server.clone());
        let lines =
            usage.announcements.iter().map(|it| it.general_purpose_line.filter(|_| !it.areas.is_empty()));
        let locate = |line| subchannels::general_purpose(sdp.unwrap_or_default(), line);
        let channels = lines.map(|line| line.map(locate).transpose()).collect::<Result<Vec<_>, _>>()?;
        let is_wanted = !self.context.profile().broadcast.off;
        let before = self.fault.lock().clone();
        for (announcement, channel) in usage.announcements.iter().zip(channels) {
            self.subchannels.lock().remove(&announcement.bearer);
            let has_room = self.subchannels.lock().len() < MAX_BEARERS;
            if let Some(channel) = channel.filter(|_| is_wanted && has_room) {
                *self.fault.lock() =
                    self.follow(connection, announcement.bearer, channel).err().map(|it| it.to_string());
            }
            let can_be_heard = is_wanted && self.fault.lock().is_none();
            self.bearers.send_modify(|bearers| bearers.announce(announcement, &announcer, can_be_heard));
        }
        if before != *self.fault.lock() {
            self.context.tell(Event::Changed).await;
        }
        Ok(())
    }

    fn follow(&self, connection: &Connection, bearer: Tmgi, channel: SocketAddrV4) -> io::Result<()> {
        let mut tuner = Tuner::join(channel, self.interface(connection))?;
        let bearers = self.bearers.clone();
        let stop = self.context.stop.child_token();
        self.subchannels.lock().insert(bearer, stop.clone().drop_guard());
        tokio::spawn(stop.run_until_cancelled_owned(async move {
            loop {
                for message in Control::decode_all(tuner.next().await) {
                    bearers.send_if_modified(|bearers| bearers.hear(message));
                }
            }
        }));
        Ok(())
    }

    /// The one that reaches the server, unless the profile names another.
    fn interface(&self, connection: &Connection) -> Ipv4Addr {
        self.context.profile().broadcast.interface.unwrap_or(match connection.local_address().ip() {
            IpAddr::V4(own) => own,
            IpAddr::V6(own) if own.is_loopback() => Ipv4Addr::LOCALHOST,
            IpAddr::V6(_) => Ipv4Addr::UNSPECIFIED,
        })
    }

    /// Joins a subchannel that carries files. Only a lab is obeyed when it asks for packets to be thrown away.
    fn tune(&self, connection: &Connection, channel: SocketAddrV4, pilot: Pilot) -> io::Result<Tuner> {
        let (tuner, profile) = (Tuner::join(channel, self.interface(connection))?, self.context.profile());
        Ok(tuner.losing(profile.simulation.then(|| Loss::new(pilot.loss, profile.user.as_str()))))
    }

    /// Tells the server of each change in reception (19.3.3). One that it does not get costs only the broadcast.
    pub(crate) async fn keep_reporting(self: Arc<Self>) {
        let (bearers, mut ticks, mut heard) = (&self.bearers, interval(TICK), false);
        let mut changes = bearers.subscribe();
        ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        loop {
            let is_idle = changes.borrow().is_empty();
            tokio::select! {
                _ = changes.changed() => {}
                _ = ticks.tick(), if !is_idle => bearers.send_modify(Bearers::tick),
            }
            self.sip.until_up().await;
            let mut due = Vec::new();
            bearers.send_if_modified(|bearers| {
                due = bearers.due();
                false
            });
            for (announcer, usage) in due {
                _ = self.report_usage(&announcer, usage).await;
            }
            let hears = self.is_heard();
            if std::mem::replace(&mut heard, hears) != hears {
                self.context.tell(Event::Changed).await;
            }
        }
    }

    async fn report_usage(&self, announcer: &SipUri, usage: Usage) -> Result<(), SendError> {
        let info = Info { request_uri: Some(self.context.profile().user.clone().into()), ..Info::default() };
        let body = Body { usage: Some(usage), ..info.into() };
        let request = self.sip.request_to(announcer, Method::Message, Service::General, Priority::Normal);
        self.sip.send(request.with_body(self.context.seal(body)?)).await.map(drop)
    }
}
