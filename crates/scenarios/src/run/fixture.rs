//! The server that a case runs against, and each user's way to it.

use std::{
    collections::{BTreeMap, HashSet},
    fs,
    path::{Path, PathBuf},
};

use mcdata_client::config_text::{self, ConfigError};
use mcdata_desk::{Code, Draft, GroupId, Problem, Profile, ProfileLoader, Secrets};
use mcdata_lab::{Lab, Network};
use mcdata_trace::Trace;
use parking_lot::Mutex;
use tempfile::TempDir;
use toml::{Table, Value};

use super::Stop;
use crate::{
    Scenario,
    scenario::{Case, ExpectedRefusal, Setting, StepKind},
    scratch,
};

pub enum Target {
    /// A new lab for each case, from this network file.
    BuiltIn {
        network: Table,
        is_protected: bool,
    },
    Server(Box<Server>),
}

type OpenPage = Box<dyn Fn(&str, &str) + Send + Sync>;

/// A server that is running already.
pub struct Server {
    profiles: BTreeMap<String, Draft>,
    pub(super) groups: BTreeMap<String, GroupId>,
    open_page: OpenPage,
    /// Has the users' data folders.
    folder: TempDir,
    pub(super) secrets: Secrets,
    signed_in: Mutex<HashSet<String>>,
}

pub(super) enum Fixture<'a> {
    Own(Box<Lab>, Box<Server>),
    Given(&'a Server),
}

impl Server {
    /// Users and groups go by the names that scenarios give them. `open_page` is given a user and their sign-in page.
    pub fn new(
        profiles: BTreeMap<String, Draft>,
        groups: BTreeMap<String, GroupId>,
        open_page: impl Fn(&str, &str) + Send + Sync + 'static,
    ) -> Result<Self, Problem> {
        Ok(Self::in_folder(scratch::folder()?, profiles, groups, Box::new(open_page)))
    }

    fn in_folder(
        folder: TempDir,
        profiles: BTreeMap<String, Draft>,
        groups: BTreeMap<String, GroupId>,
        open_page: OpenPage,
    ) -> Self {
        Self { profiles, groups, open_page, folder, secrets: Secrets::default(), signed_in: Mutex::default() }
    }

    pub(super) fn draft(&self, user: &str) -> Option<&Draft> {
        self.profiles.get(user)
    }

    pub(super) fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub(super) fn data_dir(&self, user: &str) -> PathBuf {
        self.folder().join("users").join(user)
    }

    fn reason_to_skip(&self, case: &Case) -> Option<String> {
        let actors = case.actors();
        let drafts = || actors.iter().filter_map(|(user, _)| self.draft(user));
        if let Some((user, _)) = actors.iter().find(|(user, _)| self.draft(user).is_none()) {
            Some(format!("There is no profile for {user}."))
        } else if !case.lab.is_empty()
            || case.has(|it| {
                matches!(
                    it,
                    StepKind::Edit(_) | StepKind::Keys(_) | StepKind::Broadcast(_) | StepKind::Listeners(_)
                )
            })
        {
            Some("It sets up a lab of its own.".to_owned())
        } else if case.has(|it| matches!(it, StepKind::Fault(_) | StepKind::Steer(..)))
            && drafts().all(|it| it.lab.is_none())
        {
            Some("It needs a lab's faults, or steers a lab.".to_owned())
        } else if case.extension.is_some() && !drafts().all(|it| it.extensions) {
            Some("The profiles do not have `extensions = true`.".to_owned())
        } else {
            None
        }
    }
}

fn merge(into: &mut Table, more: Table) {
    for (key, value) in more {
        match (into.get_mut(&key), value) {
            (Some(Value::Table(old)), Value::Table(new)) => merge(old, new),
            (Some(Value::Array(old)), Value::Array(new)) if new.iter().all(Value::is_table) => {
                old.extend(new)
            }
            (_, value) => _ = into.insert(key, value),
        }
    }
}

/// A table has no lines, by which the lab would name a `[[deny]]` rule.
fn name_rules(network: &mut Table, names: impl Iterator<Item = String>) {
    let rules = network.get_mut("deny").and_then(Value::as_array_mut).into_iter().flatten();
    for (rule, name) in rules.filter_map(Value::as_table_mut).zip(names) {
        rule.entry("name").or_insert(name.into());
    }
}

/// Applies each line in turn, so that a mistake is named with the line that makes it.
fn with_settings<'a, T>(
    mut table: Table,
    settings: impl Iterator<Item = &'a Setting>,
    fill: impl Fn(&str) -> String,
    read: impl Fn(&[u8]) -> Result<T, ConfigError>,
) -> Result<T, ConfigError> {
    let mut result = read(table.to_string().as_bytes());
    for Setting { line, text } in settings {
        let at_line = |mistake| ConfigError { line: Some(*line), ..mistake };
        merge(&mut table, config_text::parse(fill(text).as_bytes()).map_err(at_line)?);
        name_rules(&mut table, std::iter::repeat(format!("at line {line} of the scenario")));
        result = Ok(read(table.to_string().as_bytes()).map_err(at_line)?);
    }
    result
}

/// The network, with any users and groups of the scenario that it lacks.
fn network(mut table: Table, scenario: &Scenario, case: &Case) -> Result<Network, ConfigError> {
    let ids = |key| -> Vec<GroupId> {
        let entries = table.get(key).and_then(Value::as_array).into_iter().flatten();
        entries.filter_map(|entry| entry.get("id")?.as_str()?.parse().ok()).collect()
    };
    let (users, groups) = (ids("user"), ids("group"));
    let id = |name: &String| format!("{name}@{}", users.first().map_or("lab.example", GroupId::host));
    let is_new = |name: &str, known: &[GroupId]| known.iter().all(|it| it.user_part() != name);
    let mut more = String::new();
    for user in scenario.users.iter().filter(|user| is_new(user, &users)) {
        more += &format!("[[user]]\nid = {:?}\n", id(user));
    }
    for (group, members) in scenario.groups.iter().filter(|(group, _)| is_new(group, &groups)) {
        let members: Vec<_> = members.iter().map(id).collect();
        more += &format!("[[group]]\nid = {:?}\nmembers = {members:?}\n", id(group));
    }
    merge(&mut table, config_text::parse(more.as_bytes())?);
    with_settings(table, case.lab.iter(), str::to_owned, Network::parse)
}

fn tweaked(draft: &Draft, user: &str, case: &Case) -> Result<Draft, ConfigError> {
    let settings = case.profiles.iter().filter(|it| it.0 == user).map(|it| &it.1);
    let proxy = draft.proxy.as_ref().map(ToString::to_string).unwrap_or_default();
    let web = draft.content_url.as_ref().map(|it| it.origin().ascii_serialization()).unwrap_or_default();
    let fill = |text: &str| text.replace("{proxy}", &proxy).replace("{web}", &web);
    let mut tweaked =
        with_settings(config_text::parse(draft.to_toml()?.as_bytes())?, settings, fill, Draft::read)?;
    tweaked.folder.clone_from(&draft.folder);
    Ok(tweaked)
}

impl Target {
    pub fn built_in(network: &[u8], is_protected: bool) -> Result<Self, ConfigError> {
        let mut table = Network::parse(network).and_then(|_| config_text::parse(network))?;
        name_rules(&mut table, config_text::lines_of("deny", network).into_iter().map(Network::rule_at));
        Ok(Self::BuiltIn { network: table, is_protected })
    }

    pub(super) fn check(&self, scenario: &Scenario, case: &Case) -> Result<(), ConfigError> {
        if let Self::BuiltIn { network: table, .. } = self {
            network(table.clone(), scenario, case)?;
        }
        let sample = b"user = 'a@x.example'\nserver = 'b@x.example'\nproxy = 'x.example'\ncontent_url = 'http://x.example'\ntoken = 'c'";
        case.profiles.iter().try_for_each(|(user, _)| tweaked(&Draft::read(sample)?, user, case).map(drop))
    }
}

fn unusable(error: impl ToString) -> Problem {
    Problem::new(Code::LabFailed, error.to_string())
}

impl<'a> Fixture<'a> {
    pub(super) async fn set(target: &'a Target, scenario: &Scenario, case: &Case) -> Result<Self, Stop> {
        let (table, is_protected) = match target {
            Target::Server(server) => {
                let reason = server.reason_to_skip(case);
                return reason.map_or(Ok(Self::Given(server)), |it| Err(Stop::Skipped(it)));
            }
            Target::BuiltIn { network, is_protected } => (network.clone(), *is_protected),
        };
        let folder = scratch::folder()?;
        let network = network(table, scenario, case).map_err(unusable)?;
        let network = if is_protected { network.protected() } else { network };
        let lab = Lab::start(&folder.path().join("lab"), network).await.map_err(unusable)?;
        let with_draft = |user: &String| Some((user.clone(), lab.profile(user)?.to_draft().ok()?));
        let profiles = scenario.users.iter().filter_map(with_draft);
        let browser = lab.browser();
        let open_page = Box::new(move |user: &str, page: &str| browser.sign_in(page, user));
        let server = Server::in_folder(folder, profiles.collect(), BTreeMap::new(), open_page);
        Ok(Self::Own(Box::new(lab), Box::new(server)))
    }

    pub(super) fn server(&self) -> &Server {
        match self {
            Self::Own(_, server) => server,
            Self::Given(server) => server,
        }
    }

    /// Empties a user's history, and gives their profile for this case.
    pub(super) async fn seat(&self, user: &str, case: &Case, trace: &Trace) -> Result<Profile, Problem> {
        let (server, folder) = (self.server(), self.server().data_dir(user));
        let database = fs::read_dir(&folder).into_iter().flatten().flatten();
        let mut database = database.filter(|it| it.file_name().to_string_lossy().starts_with("mcdata.db"));
        database.try_for_each(|file| fs::remove_file(file.path())).map_err(scratch::unusable)?;

        let written =
            server.draft(user).ok_or_else(|| unusable(format!("There is no profile for {user}.")))?;
        let mut draft = tweaked(written, user, case).map_err(unusable)?;
        // It is the server that is to apply the limits, and a standard case must pass without extensions.
        (draft.limits, draft.extensions) = (Default::default(), case.extension.is_some());
        draft.trace = trace.of(user);
        draft.trial.keeps_to_itself = true;
        draft.trial.ignores_limits = !case.has(|step| matches!(step, StepKind::Edit(_)));
        draft.trial.ignores_rights = case.has(|step| {
            matches!(step, StepKind::Act(by, it) if by == user && matches!(it.refused, Some(ExpectedRefusal::Answer { .. })))
        });
        let loader = ProfileLoader::new(draft, &folder, &server.secrets);
        if loader.draft.token.is_none() && !server.signed_in.lock().contains(user) {
            loader.sign_in(|page| (server.open_page)(user, page)).await?;
            server.signed_in.lock().insert(user.to_owned());
        }
        loader.profile().await
    }

    pub(super) fn edit(&self, [document, old, new]: &[String; 3]) -> Result<(), Stop> {
        let Self::Own(lab, _) = self else { return Ok(()) };
        let path = lab.documents_folder().join(document);
        let is_inside =
            Path::new(document).components().all(|it| matches!(it, std::path::Component::Normal(_)));
        let Some(text) = fs::read_to_string(&path).ok().filter(|text| is_inside && text.contains(old)) else {
            return Err(Stop::lacking(format!("{old:?} in the lab's document {document}")));
        };
        // All at once, since the lab watches it.
        let draft = self.server().folder().join("draft");
        fs::write(&draft, text.replace(old, new)).map_err(scratch::unusable)?;
        Ok(fs::rename(draft, path).map_err(scratch::unusable)?)
    }
}
