//! What every command that signs in does first and last.

use std::{iter, path::Path, pin::pin, time::Duration};

use mcdata_desk::{
    AliasId, Code, Command, Desk, Event, Events, Item, LinkState, Problem, Profile, Reply, Settings,
    Subscription,
};
use tokio::time::timeout;

use crate::{
    arguments::Options,
    exit::{Ended, Exit, Failure},
    interrupt::{Interrupt, close_desk, watch_over},
    output::Output,
};

pub(super) struct SignedIn {
    pub(super) desk: Desk,
    events: Subscription,
    /// What arrived while signing in or waiting, latest first. It is told afterwards.
    early: Vec<Event>,
    interrupt: Interrupt,
    told: Vec<Problem>,
}

/// How long a lost link may take to come back before a command gives up.
pub(super) const PATIENCE: Duration = Duration::from_secs(15);

const TIME_TO_LIST: Duration = Duration::from_secs(1);

pub(super) fn interruption() -> Problem {
    Problem::new(Code::Interrupted, "Interrupted before the server had answered.")
}

pub(super) fn interrupted() -> Failure {
    Failure::refused(interruption())
}

pub(super) async fn open_desk(
    profile: Profile,
    folder: &Path,
    events: Events,
    options: &Options,
    output: &Output,
) -> Result<Desk, Problem> {
    // A slip in the settings must not stop an alert from being raised or heard.
    let (settings, mistake) = Settings::salvage(&options.home_dir()?);
    output.warn_of(mistake);
    Desk::open(folder, profile, settings, events, &options.secrets).await.inspect(watch_over)
}

impl SignedIn {
    /// Signs in, does the work, and signs out however that ends. A first sign-in that fails is not tried again.
    pub(super) async fn run(
        profile: Profile,
        options: &Options,
        output: &mut Output,
        work: impl AsyncFnOnce(&mut Self, &mut Output) -> Ended,
    ) -> Ended {
        let work = async |session: &mut Self, output: &mut Output| {
            session.sign_in(output).await?;
            work(session, output).await
        };
        Box::pin(Self::open(profile, options, output, work)).await
    }

    /// For a change to the desk's own records, which is made even if the server cannot be reached.
    pub(super) async fn keep_record(
        command: Command,
        options: &Options,
        output: &mut Output,
    ) -> Result<Reply, Failure> {
        let mut reply = Reply::Done;
        let work = async |session: &mut Self, output: &mut Output| {
            reply = session.execute(command, output).await??;
            session.show_pending(output).map(|()| Exit::Done)
        };
        Box::pin(Self::open(options.profile().await?, options, output, work)).await.map(|_| reply)
    }

    async fn open(
        profile: Profile,
        options: &Options,
        output: &mut Output,
        work: impl AsyncFnOnce(&mut Self, &mut Output) -> Ended,
    ) -> Ended {
        output.use_names_from(&profile);
        if profile.is_off_network {
            output.warning(
                "Off-network, only those who are nearby are heard, and senders are not authenticated.",
            );
        }
        let mut interrupt = Interrupt::catch()?;
        let events = Events::default();
        let subscription = events.subscribe();
        let folder = options.data_dir()?;
        let desk = tokio::select! {
            desk = open_desk(profile, &folder, events, options, output) => desk?,
            () = interrupt.received() => return Err(interrupted()),
        };
        for item in desk.ask::<Vec<Item>>(Command::Outbox).await? {
            output.warning(&output.left_in_outbox(&item));
        }
        let unseen = desk.emergencies().alarms.iter().filter(|alarm| alarm.rings()).count();
        if unseen > 0 {
            output.warning(&format!(
                "Alarms from earlier are not acknowledged: {unseen}. See `mcdata alert list`."
            ));
        }
        let mut session = Self { desk, events: subscription, early: Vec::new(), interrupt, told: Vec::new() };
        session.tell_notices(output);
        let ended = work(&mut session, output).await;
        close_desk().await;
        // The message store may have had its say only now.
        for event in iter::from_fn(|| session.next_pending()).filter(|it| matches!(it, Event::Alarm { .. })) {
            _ = output.in_passing(&event);
        }
        session.tell_notices(output);
        ended
    }

    /// For a command with one thing to do: it does that even if nobody reads its output, and undoes it if
    /// its terminal closes.
    pub(super) async fn run_once(
        profile: Profile,
        options: &Options,
        output: &mut Output,
        work: impl AsyncFnOnce(&mut Self, &mut Output) -> Ended,
    ) -> Ended {
        output.outlast_reader();
        let work = async |session: &mut Self, output: &mut Output| {
            session.interrupt.catch_hang_up()?;
            let ended = work(session, output).await;
            // A repeat of an alert is not told again, so one that came in now must not go unprinted.
            if !output.has_summed_up() {
                session.show_pending(output)?;
            }
            ended
        };
        Self::run(profile, options, output, work).await
    }

    /// Prints each standing warning once.
    pub(super) fn tell_notices(&mut self, output: &Output) {
        let notices = self.desk.notices();
        output.warn_of(notices.iter().filter(|it| !self.told.contains(it)));
        self.told = notices;
    }

    /// Prints what has happened that any command must pass on.
    pub(super) fn show_pending(&mut self, output: &mut Output) -> Result<(), Failure> {
        while let Some(event) = self.next_pending() {
            output.in_passing(&event)?;
        }
        Ok(())
    }

    pub(super) fn next_pending(&mut self) -> Option<Event> {
        self.early.pop().or_else(|| self.events.try_next())
    }

    /// Has the desk carry out a command, and passes events on meanwhile.
    pub(super) async fn execute(
        &mut self,
        command: Command,
        output: &mut Output,
    ) -> Result<Result<Reply, Problem>, Failure> {
        let desk = self.desk.clone();
        self.until(output, desk.execute(command)).await
    }

    /// Gives the server a moment to say who is in each group.
    pub(super) async fn learn_of_units(&mut self, output: &mut Output) -> Result<(), Failure> {
        let desk = self.desk.clone();
        _ = self.until(output, timeout(TIME_TO_LIST, desk.until_units_known())).await?;
        output.use_names_from(&desk.profile());
        self.tell_notices(output);
        Ok(())
    }

    pub(super) async fn act_as(
        &mut self,
        alias: Option<AliasId>,
        output: &mut Output,
    ) -> Result<(), Failure> {
        if let Some(alias) = alias {
            self.execute(Command::UseAlias { alias }, output).await??;
        }
        Ok(())
    }

    /// Waits for something, and passes events on meanwhile. Those about an item are kept for whoever follows it next, since
    /// it may be sent before the command that wrote it has replied.
    pub(super) async fn until<T>(
        &mut self,
        output: &mut Output,
        waiting: impl Future<Output = T>,
    ) -> Result<T, Failure> {
        let mut waiting = pin!(waiting);
        let mut kept = Vec::new();
        let value = loop {
            tokio::select! {
                biased;
                value = &mut waiting => break value,
                event = self.next() => match event.ok_or_else(interrupted)? {
                    event @ (Event::Item { .. } | Event::Position { .. } | Event::Error { id: Some(_), .. }) => kept.push(event),
                    event if event.id().is_some() => kept.push(event),
                    event => output.in_passing(&event)?,
                },
            }
        };
        self.early.extend(kept.into_iter().rev());
        Ok(value)
    }

    /// Gives `None` once the user interrupts.
    pub(super) async fn next(&mut self) -> Option<Event> {
        if let Some(event) = self.early.pop() {
            return Some(event);
        }
        tokio::select! {
            event = self.events.next() => event,
            () = self.interrupt.received() => None,
        }
    }

    async fn sign_in(&mut self, output: &mut Output) -> Result<(), Failure> {
        let mut early = Vec::new();
        loop {
            match self.next().await.ok_or_else(interrupted)? {
                Event::Ready => break,
                Event::Link { state: LinkState::Down, .. } => {
                    if let Some(reason) = self.desk.link().reason {
                        return Err(Failure::refused(reason));
                    }
                }
                other => early.push(other),
            }
        }
        self.early = early.into_iter().rev().collect();
        output.use_names_from(&self.desk.profile());
        output.event(&Event::Ready)?;
        self.tell_notices(output);
        Ok(())
    }
}
