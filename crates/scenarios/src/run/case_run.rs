//! One case, from the sign-ins to the tidying up.

use std::{
    collections::{BTreeMap, BTreeSet},
    time::Duration,
};

use mcdata_desk::{Code, Command, Desk, Event, Events, Problem, Profile, Settings, Subscription};
use mcdata_steering::{
    BroadcastOrder, FaultOrder, StandingFault, order_broadcast, order_faults, order_keys, steer,
};
use mcdata_trace::Trace;
use mcdata_wire::{GroupId, MessageId};
use tokio::time::{Instant, sleep, timeout, timeout_at};

use super::{Stop, fixture::Fixture, in_words, names::Names, rounds::Rounds};
use crate::{
    Scenario,
    scenario::{Action, Case, Step, StepKind, steering},
};

const POLL: Duration = Duration::from_millis(50);
const LAST_ANSWER: Duration = Duration::from_secs(1);
const MAX_DECISIONS: usize = 8;
const TIME_TO_TIDY: Duration = Duration::from_secs(3);

pub(super) struct CaseRun<'a> {
    pub(super) fixture: &'a Fixture<'a>,
    pub(super) scenario: &'a Scenario,
    case: &'a Case,
    pub(super) trace: Trace,
    pub(super) timeout: Duration,
    pub(super) names: Names,
    pub(super) rounds: Rounds<'a>,
    pub(super) actors: BTreeMap<String, Actor>,
    faults: Vec<StandingFault>,
    /// The number of a lab's last decision before the case.
    decided: u64,
    /// The step that is being taken.
    pub(super) place: usize,
    /// What was sent without waiting for the answer: at which step, and by whom.
    pub(super) unawaited: Vec<(usize, String, MessageId)>,
}

pub(super) struct Actor {
    pub(super) profile: Profile,
    desk: Option<Desk>,
    events: Events,
    subscription: Subscription,
    /// What has happened, and that no step has claimed.
    pub(super) unclaimed: Vec<Event>,
}

impl Actor {
    pub(super) fn desk(&self) -> Result<Desk, Problem> {
        self.desk.clone().ok_or_else(|| Problem::new(Code::NotConnected, "This user is not signed in."))
    }

    pub(super) async fn sign_out(&mut self) {
        if let Some(desk) = self.desk.take() {
            desk.close().await;
            // The next case deletes its database.
            desk.history().close().await;
        }
    }

    /// Waits for one more event, of any kind.
    pub(super) async fn hear(&mut self) {
        self.unclaimed.extend(self.subscription.next().await.filter(|event| !event.is_for_screens()));
    }

    /// Claims the earliest event from which `pick` gets something.
    pub(super) async fn claim<T>(&mut self, pick: impl Fn(&Event) -> Option<T>) -> T {
        loop {
            let mut unclaimed = self.unclaimed.iter().enumerate();
            if let Some((place, found)) = unclaimed.find_map(|(place, it)| Some((place, pick(it)?))) {
                self.unclaimed.remove(place);
                return found;
            }
            self.hear().await;
        }
    }
}

impl<'a> CaseRun<'a> {
    pub(super) fn new(
        fixture: &'a Fixture<'a>,
        scenario: &'a Scenario,
        case: &'a Case,
        trace: Trace,
        timeout: Duration,
    ) -> Self {
        Self {
            fixture,
            scenario,
            case,
            trace,
            timeout,
            names: Names::default(),
            rounds: Rounds::default(),
            actors: BTreeMap::new(),
            faults: Vec::new(),
            decided: 0,
            place: 0,
            unawaited: Vec::new(),
        }
    }

    /// The error has the place of the step that stopped it, unless it never began.
    pub(super) async fn through(mut self, fault: Option<StandingFault>) -> Result<(), (Option<usize>, Stop)> {
        let mut played = self.begin(fault).await.map_err(|stop| (None, stop));
        for (place, step) in self.case.steps.iter().enumerate() {
            if played.is_ok() && step.if_protected.is_none_or(|it| it == self.is_protected()) {
                self.place = place;
                played = self.step(step).await.map_err(|stop| (Some(place), stop));
            }
        }
        if !matches!(played, Err((_, Stop::Failed { .. }))) {
            played = self.check_unawaited().await.and(played);
        }
        if let Err((_, Stop::Failed { decisions, .. })) = &mut played {
            let mut all = self.decisions().await;
            all.retain(|it| it.0 > self.decided);
            all.dedup_by(|one, other| one.1 == other.1);
            decisions.extend(all.drain(all.len().saturating_sub(MAX_DECISIONS)..).map(|it| it.1));
        }
        self.tidy_up().await;
        played
    }

    async fn begin(&mut self, fault: Option<StandingFault>) -> Result<(), Stop> {
        let (server, actors) = (self.fixture.server(), self.case.actors());
        for &(user, _) in &actors {
            let profile = self.fixture.seat(user, self.case, &self.trace).await?;
            let events = Events::default();
            self.names.learn(user, profile.user.clone());
            let subscription = events.subscribe();
            let actor = Actor { profile, desk: None, subscription, events, unclaimed: Vec::new() };
            self.actors.insert(user.to_owned(), actor);
        }
        let others =
            self.scenario.users.iter().filter_map(|user| Some((user, server.draft(user)?.user.clone()?)));
        others.for_each(|(user, id)| self.names.learn(user, id));
        server.groups.iter().for_each(|(name, id)| self.names.learn(name, id.clone()));
        self.decided = self.decisions().await.last().map_or(0, |it| it.0);
        for (user, _) in actors.into_iter().filter(|&(_, signs_in_later)| !signs_in_later) {
            timeout(self.timeout, self.sign_in(user, false)).await.map_err(|_| self.silence())??;
        }
        match fault {
            Some(fault) => Ok(self.switch_on(fault).await?),
            None => Ok(()),
        }
    }

    fn is_protected(&self) -> bool {
        let has_keys = |it: &Actor| {
            it.desk.as_ref().map_or(it.profile.has_key_server(), |it| it.profile().has_key_server())
        };
        self.actors.values().any(has_keys)
    }

    pub(super) fn actor(&mut self, user: &str) -> Result<&mut Actor, Problem> {
        self.actors
            .get_mut(user)
            .ok_or_else(|| Problem::new(Code::Internal, format!("{user} has no part in this case.")))
    }

    /// Waits a moment for what happens to a user next.
    pub(super) async fn listen(&mut self, user: &str, time: Duration) -> Result<(), Problem> {
        _ = timeout(time, self.actor(user)?.hear()).await;
        if let Some(Event::FileOffer { id, conversation, .. }) = self.actor(user)?.unclaimed.last() {
            let (id, conversation) = (*id, *conversation);
            self.names.note_offer(id, conversation);
        }
        Ok(())
    }

    /// An act that did not wait fails after all, if it was refused and no later line of its user expects that.
    async fn check_unawaited(&mut self) -> Result<(), (Option<usize>, Stop)> {
        let deadline = Instant::now() + LAST_ANSWER;
        for (place, user, id) in std::mem::take(&mut self.unawaited) {
            let answer = |event: &Event| match event {
                Event::Sent { id: it } if *it == id => Some(None),
                Event::Error { problem, id: it } if *it == Some(id) => Some(Some(problem.clone())),
                _ => None,
            };
            let Ok(actor) = self.actor(&user) else { continue };
            let Ok(Some(problem)) = timeout_at(deadline, actor.claim(answer)).await else { continue };
            // These are a recipient's answers, which a case may well bring about.
            let Some(status) = problem.sip_status.filter(|it| ![408, 480, 486, 487, 603].contains(it)) else {
                continue;
            };
            let is_it = |word: &str| self.names.means(word, &id.to_string());
            let expects = |step: &Step| matches!(&step.kind, StepKind::Expect(by, it) if *by == user && it.expects_refusal(status, is_it));
            if !self.case.steps.iter().skip(place).any(expects) {
                return Err((Some(place), problem.into()));
            }
        }
        Ok(())
    }

    pub(super) async fn sign_in(&mut self, user: &str, is_off_network: bool) -> Result<(), Problem> {
        // Keys can be had only on the network.
        if is_off_network && self.is_protected() && self.actor(user)?.desk.is_none() {
            Box::pin(self.sign_in(user, false)).await?;
        }
        let (server, actor) = (self.fixture.server(), self.actor(user)?);
        actor.sign_out().await;
        actor.profile.is_off_network = is_off_network;
        let (profile, events) = (actor.profile.clone(), actor.events.clone());
        let desk =
            Desk::open(&server.data_dir(user), profile, Settings::default(), events, &server.secrets).await?;
        actor.desk = Some(desk.clone());
        while !actor.unclaimed.contains(&Event::Ready) {
            actor.hear().await;
            desk.link().reason.map_or(Ok(()), Err)?;
        }
        actor.claim(|event| (*event == Event::Ready).then_some(())).await;
        actor.claim(|event| matches!(event, Event::Link { .. }).then_some(())).await;
        desk.until_units_known().await;
        for group in &desk.profile().groups {
            self.names.learn(group.id.user_part(), group.id.clone());
        }
        Ok(())
    }

    fn silence(&self) -> Stop {
        Stop::lacking(format!("an answer within {} s", self.timeout.as_secs_f64()))
    }

    async fn step(&mut self, step: &'a Step) -> Result<(), Stop> {
        if matches!(step.kind, StepKind::Act(..) | StepKind::Steer(..)) {
            self.rounds.note_act(step, || self.trace.packets().last().map_or(0, |it| it.number()));
        }
        match &step.kind {
            StepKind::Act(user, action) => {
                let done = timeout(self.timeout, Box::pin(self.act(user, action))).await;
                judge(action, done.map_err(|_| self.silence())?)
            }
            StepKind::Expect(user, expectation) => self.expect(step, user, expectation).await,
            StepKind::Wait(time) => {
                sleep(*time).await;
                Ok(())
            }
            StepKind::Fault(Some((fault, reach))) => {
                let user = self.names.optional(reach.user.as_ref())?;
                Ok(self.switch_on(StandingFault { fault: fault.clone(), user, times: reach.times }).await?)
            }
            StepKind::Fault(None) => Ok(self.switch_off().await?),
            StepKind::Keys(order) => Ok(order_keys(self.lab_profile()?, order).await.map(drop)?),
            StepKind::Broadcast(order) => Ok(order_broadcast(self.lab_profile()?, order).await.map(drop)?),
            StepKind::Listeners(count) => self.until_listeners(*count).await,
            StepKind::Steer(user, words) => {
                let id =
                    |name: &str| self.names.id(name).map_or(name.to_owned(), |id: GroupId| id.to_string());
                let action = steering(words, id).map_err(|what| Problem::new(Code::Usage, what))?;
                Ok(steer(self.lab_profile()?, Some((self.names.id(user)?, action))).await.map(drop)?)
            }
            StepKind::Edit(change) => self.fixture.edit(change),
        }
    }

    fn lab_profile(&self) -> Result<&Profile, Problem> {
        let actor = self.actors.values().max_by_key(|actor| actor.profile.lab.is_some());
        Ok(&actor.ok_or_else(|| Problem::new(Code::Internal, "Nobody has a part in this case."))?.profile)
    }

    /// Another server has none to give.
    async fn decisions(&self) -> Vec<(u64, String)> {
        let Ok(profile) = self.lab_profile() else { return Vec::new() };
        timeout(TIME_TO_TIDY, mcdata_steering::decisions(profile))
            .await
            .ok()
            .and_then(Result::ok)
            .unwrap_or_default()
    }

    async fn until_listeners(&self, count: usize) -> Result<(), Stop> {
        let deadline = Instant::now() + self.timeout;
        loop {
            let bearers = order_broadcast(self.lab_profile()?, &BroadcastOrder::Show).await?.bearers;
            match bearers.iter().flat_map(|it| &it.listeners).collect::<BTreeSet<_>>().len() {
                found if found == count => return Ok(()),
                found if Instant::now() > deadline => {
                    return Err(Stop::instead(format!("{count} listeners"), found.to_string()));
                }
                _ => sleep(POLL).await,
            }
        }
    }

    async fn order(&self, order: FaultOrder) -> Result<(), Problem> {
        order_faults(self.lab_profile()?, &order).await.map(drop)
    }

    async fn switch_on(&mut self, fault: StandingFault) -> Result<(), Problem> {
        self.faults.push(fault.clone());
        self.order(FaultOrder::Set(fault)).await
    }

    async fn switch_off(&mut self) -> Result<(), Problem> {
        for fault in std::mem::take(&mut self.faults) {
            self.order(FaultOrder::Remove(fault)).await?;
        }
        Ok(())
    }

    /// Leaves a shared server as it was found. No emergency is touched but those of this case's own users.
    async fn tidy_up(&mut self) {
        _ = self.switch_off().await;
        let cast: Vec<_> = self.actors.values().map(|actor| actor.profile.user.clone()).collect();
        for desk in self.actors.values().filter_map(|actor| actor.desk.as_ref()) {
            let standing = desk.emergencies().alarms.into_iter().filter(|alarm| alarm.stands());
            for alarm in standing.filter(|it| it.user.as_ref().is_some_and(|user| cast.contains(user))) {
                let cancel = Command::CancelAlarm { alarm: alarm.id, priority: None };
                _ = timeout(TIME_TO_TIDY, desk.tell(cancel)).await;
            }
        }
        for actor in self.actors.values_mut() {
            actor.sign_out().await;
        }
    }
}

fn judge(action: &Action, done: Result<(), Problem>) -> Result<(), Stop> {
    match (&action.refused, done) {
        (None, done) => Ok(done?),
        (Some(refusal), Ok(())) => Err(Stop::instead(refusal, "that it succeeded".to_owned())),
        (Some(refusal), Err(problem)) if refusal.is(&problem) => Ok(()),
        (Some(refusal), Err(problem)) => Err(Stop::instead(refusal, in_words(&problem))),
    }
}
