//! Payloads for applications (TS 24.282 9.2.1.2). They are never shown: each goes to the program that the
//! settings name, on its standard input, and is answered only once it has.

use std::{collections::VecDeque, io, process::Stdio, sync::Arc, time::Duration};

use mcdata_client::{Answer, Client, Protection, application::ForApplication, short_data};
use mcdata_problem::{Code, Problem};
use mcdata_wire::binary::ShortDataDisposition;
use tokio::{
    io::AsyncWriteExt,
    process::Command,
    sync::{OwnedSemaphorePermit, Semaphore, mpsc, watch},
    task::spawn_blocking,
    time::timeout,
};

use crate::{Event, Events, Settings, desk::tasks::Spawner, problems, protocol::Application};

pub(crate) const QUEUE: usize = 64;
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

pub(crate) struct Applications {
    pub(crate) client: Arc<Client>,
    pub(crate) events: Events,
    pub(crate) settings: watch::Receiver<Settings>,
    pub(crate) spawner: Spawner,
}

impl Applications {
    pub(crate) async fn run(self, mut payloads: mpsc::Receiver<(ForApplication, Answer)>) {
        let running = Arc::new(Semaphore::new(MAX_RUNNING));
        let mut recent = VecDeque::new();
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
                self.settings.borrow().applications.iter().find(|it| it.id == payload.application).cloned();
            if let Some(application) = &known
                && let Err(error) = run(application, &payload, &running).await
            {
                answer.cannot_take().await;
                let program = application.program.display();
                let cause = problems::cause(&error);
                let sentence =
                    format!("The program {program} did not take a payload: {cause}. Check it in Settings.");
                self.events.complain(Problem::new(Code::ApplicationFailed, sentence), None);
                continue;
            }
            answer.taken().await;
            recent.push_front(key);
            recent.truncate(REMEMBERED);
            self.tell_of_payload(payload, known.is_some(), place);
        }
    }

    fn tell_of_payload(&self, payload: ForApplication, handled: bool, place: OwnedSemaphorePermit) {
        let ForApplication { origin, application, data, metadata, wanted, protection } = payload;
        let metadata = metadata.map(|octets| String::from_utf8_lossy(&octets).into_owned());
        let from = origin.sender.clone();
        let group = origin.group.clone();
        let size = data.len();
        let [protected, exposed] = [Protection::Protected, Protection::Exposed].map(|it| it == protection);
        self.events.emit(Event::Payload {
            id: origin.id,
            from,
            group,
            application,
            size,
            metadata,
            handled,
            protected,
            exposed,
        });
        if handled && short_data::delivered_is_owed(wanted) {
            let client = self.client.clone();
            self.spawner.spawn(async move {
                _ = client.reports.text(&origin, ShortDataDisposition::Delivered).await;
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
