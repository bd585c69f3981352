//! A lab for one story.

use std::path::PathBuf;

use mcdata_desk::{FileOrder, GroupId, Party, Profile, ProfileLoader, Secrets, UserId, Via};
use mcdata_lab::{Lab, Network};
use mcdata_steering::{Action, BroadcastOrder, LabBearer, LabBroadcast};
use tempfile::TempDir;

use crate::rig::{
    operator::{Operator, PATIENCE},
    ports::spare_port,
};

pub(crate) fn user(name: &str) -> UserId {
    format!("sip:{name}@mc.example").parse().unwrap()
}

pub(crate) fn group_id(name: &str) -> GroupId {
    format!("sip:{name}@mc.example").parse().unwrap()
}

pub(crate) fn unit(name: &str) -> Party {
    Party::User(user(name))
}

pub(crate) fn group(name: &str) -> Party {
    Party::Group(group_id(name))
}

/// For what gives no event, such as a file being removed.
pub(crate) async fn eventually(what: &str, holds: impl Fn() -> bool) {
    let polling = async {
        while !holds() {
            tokio::time::sleep(std::time::Duration::from_millis(10)).await;
        }
    };
    tokio::time::timeout(PATIENCE, polling)
        .await
        .unwrap_or_else(|_| panic!("it never came to be that {what}"));
}

/// The tasks of this story's runtime.
pub(crate) fn tasks() -> usize {
    tokio::runtime::Handle::current().metrics().num_alive_tasks()
}

pub(crate) struct Scene {
    lab: Option<Lab>,
    network: Network,
    pub(crate) secrets: Secrets,
    pub(crate) folder: TempDir,
}

/// Whatever a story has done, each desk's history must agree with its audit trail.
impl Drop for Scene {
    fn drop(&mut self) {
        let folders = self.folder.path().read_dir().unwrap().flatten().map(|entry| entry.path());
        for folder in folders.filter(|_| !std::thread::panicking()) {
            if let Ok(Some(store)) = mcdata_store::Store::open_to_read(&folder) {
                assert_eq!(store.verify(None).unwrap().findings, [], "{folder:?}");
            }
        }
    }
}

impl Scene {
    /// The dispatcher `desk` and these units, all in the group `north`. A unit that is `"real"` is not simulated.
    pub(crate) async fn with_units(units: &[(&str, &str)]) -> Self {
        Self::with_rules(units, "").await
    }

    /// `rules` is more of the network file.
    pub(crate) async fn with_rules(units: &[(&str, &str)], rules: &str) -> Self {
        let mut text = "[[user]]\nid = 'desk@mc.example'\nrole = 'dispatcher'\n".to_owned();
        for (name, behaviour) in units {
            text += &format!("[[user]]\nid = '{name}@mc.example'\n");
            if *behaviour != "real" {
                text += &format!("simulate = '{behaviour}'\n");
            }
        }
        let members: String = units.iter().map(|(name, _)| format!(", '{name}@mc.example'")).collect();
        text +=
            &format!("[[group]]\nid = 'north@mc.example'\nmembers = ['desk@mc.example'{members}]\n{rules}");
        Self::of_network(&text).await
    }

    pub(crate) async fn of_network(text: &str) -> Self {
        let mut scene = Self {
            lab: None,
            network: Network::parse(text.as_bytes()).unwrap(),
            secrets: Secrets::default(),
            folder: TempDir::new().unwrap(),
        };
        // Ports of the lab's own choosing could go to another test while it is stopped.
        let ports =
            ["sip", "http", "control", "msrp", "core"].map(|it| format!("{it}_port = {}\n", spare_port()));
        std::fs::create_dir(scene.folder.path().join("lab")).unwrap();
        std::fs::write(scene.folder.path().join("lab/identity.toml"), ports.concat()).unwrap();
        scene.start_lab().await;
        scene
    }

    pub(crate) async fn start_lab(&mut self) {
        self.lab = Some(Lab::start(&self.folder.path().join("lab"), self.network.clone()).await.unwrap());
    }

    pub(crate) async fn stop_lab(&mut self) {
        self.lab.take().unwrap().stop().await;
    }

    pub(crate) fn lab(&self) -> &Lab {
        self.lab.as_ref().unwrap()
    }

    pub(crate) fn profile(&self, name: &str) -> Profile {
        self.lab().profile(name).unwrap()
    }

    pub(crate) fn data_dir(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Signs a user in, from the same data folder each time.
    pub(crate) async fn console(&self, name: &str) -> Operator {
        self.console_with(self.profile(name)).await
    }

    pub(crate) async fn console_with(&self, profile: Profile) -> Operator {
        Box::pin(self.sign_in(&profile)).await;
        let mut operator = self.open(profile).await;
        operator.until_ready().await;
        operator
    }

    /// A desk that may or may not get in.
    pub(crate) async fn open(&self, profile: Profile) -> Operator {
        Operator::open_with(&self.data_dir(profile.user.user_part()), profile, &self.secrets).await
    }

    /// By browser, unless the profile has a token.
    pub(crate) async fn sign_in(&self, profile: &Profile) {
        let name = profile.user.user_part();
        if profile.token.is_none() {
            let loader = ProfileLoader::new(profile.to_draft().unwrap(), &self.data_dir(name), &self.secrets);
            loader.sign_in(|page| self.lab().browser().sign_in(page, name)).await.unwrap();
        }
    }

    /// A file in the lab's folder.
    pub(crate) fn lab_file(&self, name: &str) -> PathBuf {
        self.folder.path().join("lab").join(name)
    }

    /// Changes one of the lab's documents, all at once.
    pub(crate) fn edit(&self, document: &str, old: &str, new: &str) {
        let (path, draft) = (self.lab_file("documents").join(document), self.lab_file("draft"));
        let text = std::fs::read_to_string(&path).unwrap();
        assert!(text.contains(old), "{text}");
        std::fs::write(&draft, text.replace(old, new)).unwrap();
        std::fs::rename(draft, path).unwrap();
    }

    /// The files on the content server.
    pub(crate) fn uploads(&self) -> Vec<PathBuf> {
        let stored =
            self.folder.path().join("lab/content").read_dir().unwrap().map(|entry| entry.unwrap().path());
        stored.filter(|path| path.extension().is_none()).collect()
    }

    pub(crate) async fn steer(&self, name: &str, action: Action) {
        mcdata_steering::steer(&self.profile("desk"), Some((user(name), action))).await.unwrap();
    }

    pub(crate) async fn broadcast(&self, order: BroadcastOrder) -> LabBroadcast {
        mcdata_steering::order_broadcast(&self.profile("desk"), &order).await.unwrap()
    }

    /// Waits until the lab's bearers are as `holds` wants.
    pub(crate) async fn until_bearers(&self, holds: impl Fn(&[LabBearer]) -> bool) -> Vec<LabBearer> {
        let deadline = tokio::time::Instant::now() + PATIENCE;
        loop {
            match self.broadcast(BroadcastOrder::Show).await.bearers {
                bearers if holds(&bearers) => return bearers,
                bearers => assert!(tokio::time::Instant::now() < deadline, "{bearers:#?}"),
            }
            tokio::time::sleep(std::time::Duration::from_millis(50)).await;
        }
    }

    pub(crate) async fn until_listeners(&self, count: usize) -> Vec<LabBearer> {
        self.until_bearers(|bearers| bearers.iter().map(|it| it.listeners.len()).sum::<usize>() == count)
            .await
    }

    /// Writes the settings that a user's next console will have.
    pub(crate) fn set(&self, name: &str, settings: &str) {
        std::fs::create_dir_all(self.data_dir(name)).unwrap();
        std::fs::write(self.data_dir(name).join("settings.toml"), settings).unwrap();
    }

    /// An order for a new file of this size.
    pub(crate) fn order(&self, to: Party, size: usize, via: Via) -> FileOrder {
        FileOrder { via: Some(via), ..FileOrder::new(to, self.file(&format!("plan-{size}.bin"), size)) }
    }

    /// A file of this many octets, in a pattern that shows any that are out of place.
    pub(crate) fn file(&self, name: &str, size: usize) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::write(&path, (0..size).map(|at| (at % 251) as u8).collect::<Vec<_>>()).unwrap();
        path
    }
}
