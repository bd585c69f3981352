//! A whole console, driven by the commands that its screens send.

use std::{sync::Arc, time::Duration};

use mcdata_desk::{Checkup, Console, Problem, Step, StepState};
use mcdata_lab::{Browser, Lab};
use serde_json::{Value, json};
use tokio::time::{sleep, timeout};

use crate::rig::{operator::PATIENCE, scene::Scene};

pub(super) struct Seat {
    pub(super) console: Arc<Console>,
    browser: Browser,
}

/// The step that failed, with its code and its sentence.
pub(super) fn failure(checkup: &Checkup) -> Option<(Step, &str, &str)> {
    let failed = checkup.steps.iter().find(|it| it.state == StepState::Failed)?;
    failed.problem.as_ref().map(|it| (failed.step, it.code.as_str(), it.message.as_str()))
}

impl Seat {
    /// Starts the program, on the same folder and keyring each time.
    pub(super) async fn start(scene: &Scene) -> Self {
        let console = Console::new(&scene.data_dir("seat"), scene.secrets.clone(), Lab::built_in);
        console.networks.resume().await;
        Self { console: Arc::new(console), browser: scene.lab().browser() }
    }

    pub(super) async fn order(&self, command: Value) -> Result<(), Problem> {
        self.console.execute(serde_json::from_value(command).unwrap()).await.map(drop)
    }

    /// `more` has the form's other fields.
    pub(super) async fn join(&self, scene: &Scene, mut more: Value) -> Checkup {
        more["address"] = scene.lab().address().into();
        self.check(json!({ "command": "join", "network": more }), "desk").await
    }

    /// Runs a checkup to its end. If it wants a browser, `name` signs in there.
    pub(super) async fn check(&self, command: Value, name: &str) -> Checkup {
        self.order(command).await.unwrap();
        let mut opened = None;
        let ending = async {
            loop {
                let checkup = self.console.session().checkup.unwrap();
                if !checkup.running {
                    return checkup;
                }
                if let Some(page) = checkup.sign_in_url.filter(|page| Some(page) != opened.as_ref()) {
                    self.browser.sign_in(opened.insert(page), name);
                }
                sleep(Duration::from_millis(10)).await;
            }
        };
        timeout(PATIENCE, ending).await.unwrap()
    }

    pub(super) fn user(&self) -> Option<String> {
        Some(self.console.session().desk?.user.user_part().to_owned())
    }
}
