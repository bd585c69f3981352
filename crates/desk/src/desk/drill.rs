//! Plays an incident on a lab, for a newcomer to watch. It steers the units, and gives the desk a dispatcher's own commands.

use std::time::Duration;

use futures_util::stream;
use mcdata_problem::{Code, Problem};
use mcdata_steering::{Action, LabUnit, steer};
use mcdata_store::{AlarmKind, IncidentAct, IncidentRecord, IncidentSummary, Item, Party};
use mcdata_wire::{GroupId, Priority};
use tokio::time::sleep;

use super::{Desk, stage};
use crate::{Command, FileOrder, IncidentChange, IncidentOrder, TextOrder};

const USUAL_PAUSE_MS: u32 = 4000;
const NAME: &str = "Warehouse fire";
const PLAN: &str = "A simulated site plan of the warehouse at Quay 4.\n";
const REPLIES: [&str; 4] =
    ["Copy, all out.", "Leaving by the east gate.", "Out, four accounted for.", "Withdrawing now."];
/// Units from outside the caller's group: all but the last from the start, and that one later.
const FROM_ELSEWHERE: usize = 3;

struct Drill<'a> {
    desk: &'a Desk,
    pause: Duration,
    group: GroupId,
    caller: LabUnit,
    crews: Vec<LabUnit>,
    latecomer: Option<LabUnit>,
}

pub(super) async fn play(desk: &Desk, pause_ms: Option<u32>) -> Result<IncidentRecord, Problem> {
    let profile = desk.profile();
    if !profile.simulation {
        return Err(Problem::new(
            Code::NotALab,
            "An incident can be played only on a lab. Start the built-in one.",
        ));
    }
    let mut units = steer(desk.written_profile(), None).await?;
    units.retain(|it| it.online);
    let own_group = |unit: &LabUnit| {
        Some((unit.groups.iter().find(|it| profile.group(it).is_some())?.clone(), unit.clone()))
    };
    let sentence = "The lab has no simulated unit online in any of your groups. Bring one online, or use the sample network.";
    let (group, caller) = units.iter().find_map(own_group).ok_or(Problem::new(Code::LabRefused, sentence))?;
    let (mut crews, mut others): (Vec<_>, Vec<_>) =
        units.into_iter().partition(|it| it.groups.contains(&group));
    others.truncate(FROM_ELSEWHERE);
    let latecomer = others.pop();
    crews.extend(others);
    let pause = Duration::from_millis(pause_ms.unwrap_or(USUAL_PAUSE_MS).into());
    Drill { desk, pause, group, caller, crews, latecomer }.run().await
}

impl Drill<'_> {
    async fn run(&self) -> Result<IncidentRecord, Problem> {
        let Self { desk, caller, .. } = self;
        let group = || self.group.clone();
        let say = |text: &str| Action::SendText {
            group: Some(group()),
            text: text.to_owned(),
            priority: Priority::Normal.into(),
        };
        self.steer(caller, Action::RaiseAlert { group: group() }).await?;
        sleep(self.pause / 2).await;
        let incident = self.open().await?;
        let change = |act| desk.tell(Command::ChangeIncident { incident: incident.clone(), act });
        self.steer(caller, say("Simulation: fire in the warehouse at Quay 4. Persons reported, 2nd floor."))
            .await?;
        sleep(self.pause).await;

        let first =
            FileOrder { incident: Some(incident.clone()), ..self.plan("Enter by the north gate.").await? };
        let first: Item = desk.ask(Command::SendFile(first)).await?;
        sleep(self.pause).await;
        self.steer(caller, Action::SendPhoto { group: group(), priority: Priority::Normal.into() }).await?;
        change(IncidentAct::Note {
            text: "The owner says that gas cylinders are stored on the ground floor.".into(),
        })
        .await?;
        sleep(self.pause).await;
        if let Some(unit) = &self.latecomer {
            change(IncidentAct::Add { parties: vec![Party::User(unit.id.clone())] }).await?;
            sleep(self.pause).await;
        }
        let second = FileOrder {
            replaces: Some(first.key),
            ..self.plan("The north gate is blocked. Use the east gate.").await?
        };
        desk.tell(Command::SendFile(second)).await?;
        sleep(self.pause * 2).await;

        self.evacuate(&incident).await?;
        self.steer(caller, Action::CancelAlert { group: group() }).await?;
        desk.history().read(move |db| db.incident_record(&incident)).await
    }

    async fn steer(&self, unit: &LabUnit, action: Action) -> Result<(), Problem> {
        steer(self.desk.written_profile(), Some((unit.id.clone(), action))).await.map(drop)
    }

    /// From the caller's alarm, if that has come. Gives its ID.
    async fn open(&self) -> Result<String, Problem> {
        let earlier: Vec<IncidentSummary> = self.desk.history().read(|db| db.incidents(None)).await?;
        let count = earlier.iter().filter(|it| it.incident.name.starts_with(NAME)).count();
        let mut alarms = self.desk.emergencies().alarms.into_iter();
        let alarm = alarms.find(|it| {
            it.kind == AlarmKind::Alert && it.stands() && it.user.as_ref() == Some(&self.caller.id)
        });
        let others = self
            .crews
            .iter()
            .filter(|it| !it.groups.contains(&self.group))
            .map(|it| Party::User(it.id.clone()));
        let order = IncidentOrder {
            name: if count == 0 { NAME.to_owned() } else { format!("{NAME} {}", count + 1) },
            reference: Some(format!("SIM-{}", count + 1)),
            parties: [Party::Group(self.group.clone())].into_iter().chain(others).collect(),
            alarm: alarm.map(|it| it.id),
        };
        Ok(self.desk.ask::<IncidentChange>(Command::OpenIncident(order)).await?.incident.id.to_string())
    }

    async fn plan(&self, advice: &str) -> Result<FileOrder, Problem> {
        let content = stream::iter([Ok(format!("{PLAN}{advice}\n").into())]);
        let path = stage(self.desk.folder(), "simulated-site-plan.txt", content).await?.path;
        Ok(FileOrder { path, ..FileOrder::default() })
    }

    /// The last crew stays silent, so that the deadline has someone to chase.
    async fn evacuate(&self, incident: &str) -> Result<(), Problem> {
        let order = TextOrder {
            text: "Simulation: EVACUATE the building, and confirm.".to_owned(),
            incident: Some(incident.to_owned()),
            needs_reply: true,
            deadline: Some(20),
            chases: 1,
            ..TextOrder::default()
        };
        self.desk.tell(Command::SendText(order)).await?;
        sleep(self.pause).await;
        let answering = self.latecomer.iter().chain(self.crews.iter().rev().skip(1).rev());
        for (unit, text) in answering.zip(REPLIES.iter().cycle()) {
            // One that the order has not reached has nothing to answer.
            _ = self.steer(unit, Action::Reply { text: (*text).to_owned() }).await;
            sleep(self.pause / 5).await;
        }
        Ok(())
    }
}
