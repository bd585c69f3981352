//! How often each unit, and each group, had its files within a target time.

use std::collections::{BTreeMap, BTreeSet};

use mcdata_wire::{GroupId, UserId};
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::Query;
use crate::{Party, Reader, Result};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Compliance {
    pub within_seconds: u32,
    /// A unit has a row in each of its groups, and each counts all of its files. By group, then by unit.
    pub units: Vec<UnitCompliance>,
    /// The sums of those rows.
    pub groups: Vec<GroupCompliance>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct UnitCompliance {
    pub unit: UserId,
    /// Absent for a unit that is in none.
    pub group: Option<GroupId>,
    pub files: Punctuality,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct GroupCompliance {
    pub group: Option<GroupId>,
    pub units: u64,
    pub files: Punctuality,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, TS, JsonSchema)]
pub struct Punctuality {
    pub sent: u64,
    pub in_time: u64,
    pub late: u64,
    pub never: u64,
}

impl Reader<'_> {
    /// The query's group and search choose among the rows. A unit's groups are those that list it now, and those
    /// through which it was sent one of the files.
    pub fn compliance(&self, query: &Query, within_seconds: u32) -> Result<Compliance> {
        let mut units: BTreeMap<UserId, (Punctuality, BTreeSet<GroupId>)> = BTreeMap::new();
        self.count(&Query { party: None, search: None, ..query.clone() }, &mut |item, recipient| {
            let Some(it) = recipient else { return };
            let (files, groups) = units.entry(it.user.clone()).or_default();
            groups.extend(item.party.group().into_iter().chain(&it.groups).cloned());
            files.sent += 1;
            *match item.delay_ms(it) {
                Some(delay) if delay <= u64::from(within_seconds) * 1000 => &mut files.in_time,
                Some(_) => &mut files.late,
                None => &mut files.never,
            } += 1;
        })?;
        for group in self.names()? {
            for member in &group.members {
                units
                    .get_mut(member)
                    .into_iter()
                    .for_each(|(_, groups)| _ = groups.insert(group.id.clone().into()));
            }
        }
        let mut rows = Vec::new();
        for (unit, (files, groups)) in units {
            let none = groups.is_empty().then_some(None);
            let groups = groups.into_iter().map(Some).chain(none);
            rows.extend(groups.map(|group| UnitCompliance { unit: unit.clone(), group, files }));
        }
        rows.retain(|it| query.party.is_none() || query.party == it.group.clone().map(Party::Group));
        rows.sort_by_key(|it| (it.group.is_none(), it.group.clone()));
        let units = self.sought(query, rows, |it| &it.unit)?;
        let sum = |rows: &[UnitCompliance]| {
            let of = |count: fn(&Punctuality) -> u64| rows.iter().map(|it| count(&it.files)).sum();
            let files = Punctuality {
                sent: of(|it| it.sent),
                in_time: of(|it| it.in_time),
                late: of(|it| it.late),
                never: of(|it| it.never),
            };
            GroupCompliance {
                group: rows.first().and_then(|it| it.group.clone()),
                units: rows.len() as u64,
                files,
            }
        };
        let groups = units.chunk_by(|a, b| a.group == b.group).map(sum).collect();
        Ok(Compliance { within_seconds, units, groups })
    }
}
