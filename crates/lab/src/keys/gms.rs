//! The group management server's keys (TS 33.180 5.7). They are kept in the lab's folder, so that they outlast a restart.

use std::{
    collections::{BTreeMap, HashMap},
    path::PathBuf,
    sync::Arc,
};

use chrono::{DateTime, SubsecRound, TimeDelta, Utc};
use mcdata_gate::keys::{GroupKey, GroupKeys, Key, KeyStanding};
use mcdata_steering::{KeyOrder, LabGroupKeys, LabKey, LabKeys};
use mcdata_wire::{
    GroupId, UserId,
    protection::{KeyId, KeyParameters, Purpose},
};
use serde::{Deserialize, Serialize};
use tokio::sync::watch;

use crate::{
    Error,
    directory::Directory,
    folder::{Folder, write_private},
    network::Group,
};

const FILE: &str = "group-keys.json";
/// Of a group's keys, a member is sent the latest so many.
const SENT: usize = 8;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Kept {
    keys: GroupKeys,
    /// Who has been able to get the latest.
    members: Vec<UserId>,
    #[serde(skip)]
    withheld: HashMap<KeyId, UserId>,
}

pub(crate) struct Gms {
    directory: Arc<Directory>,
    path: PathBuf,
    pub(crate) groups: watch::Sender<BTreeMap<GroupId, Kept>>,
}

impl Kept {
    fn change(&mut self, each: impl Fn(GroupKey) -> GroupKey) {
        self.keys.all().to_vec().into_iter().for_each(|it| _ = self.keys.take(each(it)));
    }

    /// A key's times travel in whole seconds, so the order in which keys came decides between those of one second.
    fn add(&mut self, after: Option<u32>, lasting: Option<u32>) -> KeyId {
        let later = |time: DateTime<Utc>, seconds: u32| time + TimeDelta::seconds(seconds.into());
        let (key, active_from) =
            (Key::random(Purpose::Group), later(Utc::now().trunc_subsecs(0), after.unwrap_or(0)));
        let (id, active_until) = (key.id, lasting.map(|it| later(active_from, it)));
        self.change(|it| GroupKey {
            active_until: it.active_until.into_iter().chain(active_until).min(),
            ..it
        });
        self.keys.take(GroupKey { key, active_from, active_until, is_revoked: false, is_shared: false });
        id
    }

    fn latest(&self) -> impl DoubleEndedIterator<Item = &GroupKey> {
        self.keys.all().iter().skip(self.keys.all().len().saturating_sub(SENT))
    }
}

impl Gms {
    /// A group gets a new key if it has lost a member since the lab last ran.
    pub(crate) fn open(folder: &Folder, directory: Arc<Directory>) -> Result<Arc<Self>, Error> {
        let mut before: BTreeMap<GroupId, Kept> =
            folder.read(FILE).and_then(|it| serde_json::from_str(&it).ok()).unwrap_or_default();
        let keep = |group: &Group| {
            let mut kept = before.remove(&group.id).unwrap_or_default();
            if kept.keys.all().is_empty() || kept.members.iter().any(|it| !directory.is_member(it, &group.id))
            {
                kept.add(None, None);
            }
            (group.id.clone(), Kept { members: group.members.clone(), ..kept })
        };
        let groups =
            watch::Sender::new(directory.network.groups.iter().filter(|it| it.protected).map(keep).collect());
        let gms = Self { path: folder.path(FILE), directory, groups };
        gms.save().map(|()| Arc::new(gms))
    }

    fn save(&self) -> Result<(), Error> {
        let groups = self.groups.borrow();
        if groups.is_empty() {
            Ok(())
        } else {
            write_private(&self.path, &serde_json::to_string(&*groups).unwrap_or_default())
        }
    }

    /// What a member is to be told.
    pub(crate) fn keys_for(&self, member: &UserId, group: &GroupId) -> Vec<(Key, KeyParameters)> {
        let told = |it: &GroupKey| {
            let GroupKey { is_revoked, is_shared, active_from, active_until, .. } = *it;
            (
                it.key.clone(),
                KeyParameters {
                    is_revoked,
                    is_shared,
                    active_from: Some(active_from),
                    active_until,
                    groups: vec![group.clone()],
                },
            )
        };
        let of = |kept: &Kept| {
            kept.latest().filter(|it| kept.withheld.get(&it.key.id) != Some(member)).map(told).collect()
        };
        self.groups.borrow().get(group).map(of).unwrap_or_default()
    }

    pub(crate) fn order(&self, order: &KeyOrder) -> Result<LabKeys, String> {
        let change = |name: &str, change: &dyn Fn(&mut Kept)| {
            let is_named = |id: &GroupId| {
                self.directory
                    .group(id)
                    .and_then(|it| it.name.as_deref())
                    .is_some_and(|it| it.eq_ignore_ascii_case(name))
            };
            let is_it =
                |id: &GroupId| id.user_part() == name || is_named(id) || name.parse().as_ref() == Ok(id);
            let is_done = self.groups.send_if_modified(|all| {
                all.iter_mut().find(|it| is_it(it.0)).map(|it| change(it.1)).is_some()
            });
            is_done.then_some(()).ok_or(format!(
                "The lab has no protected group {name}. Check the ID, and that it has `protected = true`."
            ))
        };
        match order {
            KeyOrder::Show | KeyOrder::NewSignallingKey { .. } => return Ok(self.state()),
            KeyOrder::Deliver => {
                self.groups.send_modify(|all| all.values_mut().for_each(|it| it.withheld.clear()))
            }
            KeyOrder::Revoke { group } => {
                change(group, &|kept| kept.change(|it| GroupKey { is_revoked: true, ..it }))?
            }
            KeyOrder::Change { lasting: Some(0), .. } => {
                return Err("A key must last a second at least.".to_owned());
            }
            KeyOrder::Change { group, after, lasting, withhold_from } => {
                let user = withhold_from.as_deref().map(|it| self.directory.user_named(it)).transpose()?;
                change(group, &|kept| {
                    let id = kept.add(*after, *lasting);
                    kept.withheld.extend(user.map(|user| (id, user.clone())));
                })?
            }
        }
        self.save().map(|()| self.state()).map_err(|error| error.to_string())
    }

    fn state(&self) -> LabKeys {
        let now = Utc::now();
        let of_group = |(id, kept): (&GroupId, &Kept)| {
            let current = kept.keys.current(now).1.map(|it| it.key.id);
            let key = |it: &GroupKey| LabKey {
                id: it.key.id.to_string(),
                state: it.standing(now),
                current: current == Some(it.key.id) && it.standing(now) == KeyStanding::Usable,
                active_from: it.active_from,
                active_until: it.active_until,
                withheld_from: kept.withheld.get(&it.key.id).cloned(),
            };
            let name =
                self.directory.group(id).and_then(|it| it.name.clone()).unwrap_or(id.user_part().to_owned());
            LabGroupKeys { group: id.clone(), name, keys: kept.latest().rev().map(key).collect() }
        };
        LabKeys { groups: self.groups.borrow().iter().map(of_group).collect() }
    }
}
