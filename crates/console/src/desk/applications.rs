//! Payloads for applications (TS 24.282 9.2.1.2). They are never shown: each goes to the program that the
//! settings name, on its standard input, and is answered only once it has.

use std::{collections::VecDeque, io, process::Stdio, sync::Arc, time::Duration};

use mcdata_client::{
    Answer, Heading, Limits, RawRequest,
    application::{self, ForApplication},
    short_data,
};
use mcdata_store::Problem;
use mcdata_wire::{
    ConversationId, MessageId,
    binary::{Elements, Payload, ShortDataDisposition},
};
use tokio::{
    io::AsyncWriteExt,
    process::Command,
    sync::{OwnedSemaphorePermit, Semaphore, mpsc},
    task::spawn_blocking,
    time::timeout,
};

use super::{
    Desk,
    orders::{check_party, check_rights, check_size, target_of},
};
use crate::{Application, Event, PayloadOrder, Priority, Profile, Right, problems};

pub(super) const QUEUE: usize = 64;
const MAX_RUNNING: usize = 16;
/// Reports that the server has yet to answer. Past these, payloads wait in the queue.
const MAX_REPORTING: usize = 256;
/// How many payloads are remembered, so that a repeat is not handed over twice.
const REMEMBERED: usize = 1024;
const INPUT_TIMEOUT: Duration = Duration::from_secs(10);
/// A program that is quick gets its payloads one after another. One that is not is left running.
const EXIT_WAIT: Duration = Duration::from_secs(2);
#[cfg(windows)]
const CREATE_NO_WINDOW: u32 = 0x0800_0000;

impl PayloadOrder {
    /// Finds what can be found wrong without the network.
    pub fn check(&self, profile: &Profile) -> Result<(), Problem> {
        check_party(&self.to, profile)?;
        check_rights(Right::Text, &self.to, Priority::Normal, profile)?;
        if self.application.trim().is_empty() {
            return Err(Problem::new(
                "bad-command",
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
        let mut heading = Heading::new(ConversationId::random(), None);
        heading.marks.priority = self.turn(|turn| turn.send_at(heading.marks.priority)).0;
        let application = application::named(order.application.trim());
        let elements = Elements {
            application,
            application_metadata: order.metadata.map(Into::into),
            ..Elements::default()
        };
        let sent = self.0.client.send_short_data(
            &target,
            &heading,
            Payload { content_type: Payload::BINARY, data: order.data },
            elements,
            &self.0.closing,
        );
        sent.await.map(|_| heading.id).map_err(|error| problems::sending(&error, &self.0.client))
    }

    /// Sends a tester's own octets. They are not stored.
    pub async fn send_raw(&self, request: RawRequest) -> Result<(), Problem> {
        self.0.client.send_raw(request).await.map_err(|error| problems::sending(&error, &self.0.client))
    }

    pub(super) async fn hand_over_payloads(self, mut payloads: mpsc::Receiver<(ForApplication, Answer)>) {
        let (running, mut recent) = (Arc::new(Semaphore::new(MAX_RUNNING)), VecDeque::new());
        let reporting = Arc::new(Semaphore::new(MAX_REPORTING));
        while let Ok(place) = reporting.clone().acquire_owned().await
            && let Some((payload, answer)) = payloads.recv().await
        {
            let key = (payload.origin.sender.clone(), payload.origin.id);
            if recent.contains(&key) {
                answer.taken().await;
                continue;
            }
            let known =
                self.0.settings.lock().applications.iter().find(|it| it.id == payload.application).cloned();
            if let Some(application) = &known
                && let Err(error) = run(application, &payload, &running).await
            {
                answer.cannot_take().await;
                let (program, cause) = (application.program.display(), problems::cause(&error));
                let sentence =
                    format!("The program {program} did not take a payload: {cause}. Check it in Settings.");
                self.complain(Problem::new("application-failed", sentence), None);
                continue;
            }
            answer.taken().await;
            recent.push_front(key);
            recent.truncate(REMEMBERED);
            self.tell_of_payload(payload, known.is_some(), place);
        }
    }

    fn tell_of_payload(&self, payload: ForApplication, handled: bool, place: OwnedSemaphorePermit) {
        let ForApplication { origin, application, data, metadata, wanted } = payload;
        let metadata = metadata.map(|octets| String::from_utf8_lossy(&octets).into_owned());
        let (from, group) = (origin.sender.clone(), origin.group.clone());
        self.emit(Event::Payload {
            id: origin.id,
            from,
            group,
            application,
            size: data.len(),
            metadata,
            handled,
        });
        if handled && short_data::delivered_is_owed(wanted) {
            let client = self.0.client.clone();
            self.spawn(async move {
                _ = client.report_text(&origin, ShortDataDisposition::Delivered).await;
                drop(place);
            });
        }
    }
}

/// No shell is involved, and nothing from the network is among the arguments.
async fn run(
    application: &Application,
    payload: &ForApplication,
    running: &Arc<Semaphore>,
) -> io::Result<()> {
    let place =
        running.clone().try_acquire_owned().map_err(|_| io::Error::other("too many are still running"))?;
    let origin = &payload.origin;
    let metadata = String::from_utf8_lossy(payload.metadata.as_deref().unwrap_or_default()).replace('\0', "");
    let mut command = Command::new(&application.program);
    // Started from the window, a console program would otherwise get a window of its own.
    #[cfg(windows)]
    command.creation_flags(CREATE_NO_WINDOW);
    command
        .args(&application.arguments)
        .env("MCDATA_ID", origin.id.to_string())
        .env("MCDATA_FROM", origin.sender.as_ref().map_or("", |user| user.as_str()))
        .env("MCDATA_GROUP", origin.group.as_ref().map_or("", |group| group.as_str()))
        .env("MCDATA_METADATA", metadata)
        .stdin(Stdio::piped())
        .stdout(Stdio::null());
    // Starting a program waits for its file, which may be on a share.
    let mut child = spawn_blocking(may_block!(move || command.spawn())).await??;
    let mut input = child.stdin.take().ok_or(io::ErrorKind::BrokenPipe)?;
    let written = timeout(INPUT_TIMEOUT, input.write_all(&payload.data)).await;
    drop(input);
    let exit = tokio::spawn(async move {
        let _place = place;
        child.wait().await
    });
    written??;
    match timeout(EXIT_WAIT, exit).await {
        Ok(Ok(Ok(status))) if !status.success() => Err(io::Error::other(format!("it ended with {status}"))),
        _ => Ok(()),
    }
}
