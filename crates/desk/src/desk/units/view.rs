//! The roster as a screen needs it, and the free units that are nearest to an alarm.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_client::{Group, Nearby, Role};
use mcdata_problem::Problem;
use mcdata_store::{Alarm, UnitState, history::fold};
use mcdata_wire::{AliasId, GroupId, UserId};

use super::runner::Units;
use crate::{
    AdHocName, GroupPresence, NearUnit, RoleHolders, Roster, Unit, desk::connection::aliases::role_name,
};

const NEAREST: usize = 3;
/// An older position says nothing of where a unit is.
const TOO_OLD: TimeDelta = TimeDelta::hours(1);

impl Roster {
    pub(crate) async fn of(
        units: &Units,
        alarms: &[Alarm],
        free_statuses: &[String],
    ) -> Result<Self, Problem> {
        let profile = units.client.profile();
        let ad_hoc: Vec<_> = profile.learnt.ad_hoc.iter().map(|it| it.id.clone()).collect();
        let reading = units.ledger.store.read(|db| {
            let named = |id: GroupId| {
                Ok(AdHocName { name: db.name_of(id.as_str())?.unwrap_or("Ad hoc".to_owned()), id })
            };
            Ok((
                db.units()?,
                db.users_in_incidents()?,
                ad_hoc.into_iter().map(named).collect::<mcdata_store::Result<_>>()?,
            ))
        });
        let (stored, mut busy, ad_hoc): (_, HashSet<_>, _) = reading.await?;
        busy.extend(alarms.iter().filter(|it| it.stands()).filter_map(|it| it.user.clone()));
        let free_statuses: Vec<_> = free_statuses.iter().map(|it| fold(it)).collect();
        let desks: HashSet<_> =
            profile.contacts.iter().filter(|it| it.role == Role::Dispatcher).map(|it| &it.id).collect();

        let (presence, positions) = (units.presence.lock(), units.positions.lock());
        let mut roles = presence.roles();
        profile.aliases.iter().chain(&profile.roles).for_each(|it| _ = roles.entry(it.clone()).or_default());
        let mut held = HashMap::<&UserId, Vec<AliasId>>::new();
        for (alias, (holders, _)) in &roles {
            holders.iter().for_each(|user| held.entry(user).or_default().push(alias.clone()));
        }
        let mut states: BTreeMap<_, _> = stored.into_iter().map(|it| (it.user.clone(), it)).collect();
        let members =
            profile.groups.iter().flat_map(|it| &it.members).chain(profile.contacts.iter().map(|it| &it.id));
        for user in members.chain(positions.users()).chain(held.keys().copied()) {
            states.entry(user.clone()).or_insert_with(|| UnitState::unknown(user.clone()));
        }
        states.remove(&profile.user);
        let unit = |(user, mut state): (UserId, UnitState)| {
            let whereabouts = positions.of(&user);
            if let Some((position, at)) = whereabouts.latest.filter(|it| Some(it.1) >= state.position_at) {
                (state.position, state.position_at, state.position_off_network) =
                    (Some(position), Some(at), false);
            }
            let (signed_in, is_desk) = (presence.signed_in(&user), desks.contains(&user));
            let has_free_status =
                state.status_text.as_ref().is_none_or(|it| free_statuses.contains(&fold(it)));
            Unit {
                state,
                signed_in,
                absence: presence.absence(&user),
                groups: presence.affiliations(&user),
                aliases: held.get(&user).cloned().unwrap_or_default(),
                is_desk,
                is_free: has_free_status
                    && !presence.was_last_signed_out(&user)
                    && !is_desk
                    && !busy.contains(&user),
                position_fault: whereabouts.fault,
            }
        };
        let group = |it: &Group| {
            let (affiliated, trouble) = presence.count(&it.id);
            let members = it.members.len() + usize::from(!it.members.contains(&profile.user));
            GroupPresence { id: it.id.clone(), affiliated, members, trouble }
        };
        let role = |(id, (holders, is_whole)): (&AliasId, &(BTreeSet<UserId>, bool))| RoleHolders {
            id: id.clone(),
            name: role_name(id),
            holders: (*is_whole || !holders.is_empty()).then(|| holders.iter().cloned().collect()),
        };
        Ok(Self {
            units: states.into_iter().map(unit).collect(),
            groups: profile.groups.iter().map(group).collect(),
            roles: roles.iter().map(role).collect(),
            ad_hoc,
        })
    }

    /// An alarm with no position of its own is where its unit was last. Those who are `nearby` off-network come first.
    pub(crate) fn nearest(&self, alarm: &Alarm, nearby: &[Nearby], now: DateTime<Utc>) -> Vec<NearUnit> {
        let place = |it: &Unit| it.state.position.zip(it.state.position_at).filter(|it| now - it.1 < TOO_OLD);
        let caller = self.units.iter().find(|it| Some(&it.state.user) == alarm.user.as_ref());
        let Some(scene) = alarm.position.or(caller.and_then(place).map(|it| it.0)) else { return Vec::new() };
        let near = |it: &Unit| {
            let (position, position_at) =
                place(it).filter(|_| it.is_free && Some(&it.state.user) != alarm.user.as_ref())?;
            let metres = (scene.kilometres_to(position) * 1000.0).round() as u32;
            Some(NearUnit {
                user: it.state.user.clone(),
                metres,
                position_at,
                status_text: it.state.status_text.clone(),
            })
        };
        let mut all: Vec<_> = self.units.iter().filter_map(near).collect();
        all.sort_by_key(|it| (nearby.iter().all(|near| near.user != it.user), it.metres));
        all.truncate(NEAREST);
        all
    }
}
