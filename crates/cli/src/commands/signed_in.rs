//! What every command that signs in does first and last.

use mcdata_desk::{Desk, Event, Events, LinkState, Problem, Profile, Subscription};

use crate::{
    arguments::Options,
    exit::{Ended, Failure},
    interrupt::Interrupt,
    output::Output,
};

pub(super) struct SignedIn {
    pub(super) desk: Desk,
    events: Subscription,
    /// What arrived while signing in, latest first. It is told after `ready`.
    early: Vec<Event>,
    interrupt: Interrupt,
}

pub(super) fn interrupted() -> Failure {
    Failure::refused(Problem::new(
        "interrupted",
        "Interrupted before the server took it. Nothing is left in the outbox.",
    ))
}

impl SignedIn {
    /// Signs in, does the work, and signs out however that ends. A first sign-in that fails is not tried again.
    pub(super) async fn run(
        profile: Profile,
        options: &Options,
        output: &mut Output,
        work: impl AsyncFnOnce(&mut Self, &mut Output) -> Ended,
    ) -> Ended {
        profile.warnings().iter().for_each(|(_, sentence)| output.warning(sentence));
        output.use_names_from(&profile);
        let (interrupt, events) = (Interrupt::catch()?, Events::default());
        let subscription = events.subscribe();
        let desk = Desk::open(&options.data_dir()?, profile, events).await?;
        let mut session = Self { desk, events: subscription, early: Vec::new(), interrupt };
        let ended = match session.sign_in(output).await {
            Ok(()) => work(&mut session, output).await,
            Err(failure) => Err(failure),
        };
        session.desk.close().await;
        ended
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
        output.event(&Event::Ready)?;
        for group in self.desk.view().groups.iter().filter(|group| group.affiliated == Some(false)) {
            output.warning(&format!(
                "The server did not affiliate you to {}, so nothing will arrive from it.",
                group.id
            ));
        }
        Ok(())
    }
}
