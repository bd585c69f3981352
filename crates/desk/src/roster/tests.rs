//! The roster, given words drawn by chance, and its rules one by one.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    time::{Duration, Instant},
};

use chrono::{DateTime, TimeDelta, Utc};
use mcdata_client::{
    Group,
    presence::{Watched, Word},
};
use mcdata_store::{Absence, PresenceChange};
use mcdata_wire::{
    Position, UserId,
    xml::{Fix, ListedUser},
};
use rand::{RngExt, SeedableRng, rngs::StdRng};

use super::*;
use crate::{Event, PositionFault, seeds::seeds};

fn user(number: usize) -> UserId {
    format!("e{number}@x.example").parse().unwrap()
}

fn minute(minutes: i64) -> DateTime<Utc> {
    DateTime::UNIX_EPOCH + TimeDelta::days(20_000) + TimeDelta::minutes(minutes)
}

/// Unit 2 is in both.
const MEMBERS: [[usize; 3]; 2] = [[0, 1, 2], [2, 3, 4]];

fn groups() -> Vec<Group> {
    let group = |(members, name): ([usize; 3], &str)| Group {
        id: name.parse().unwrap(),
        name: None,
        members: members.map(user).into(),
        protected: false,
    };
    MEMBERS.into_iter().zip(["north@x.example", "south@x.example"]).map(group).collect()
}

fn watched() -> Vec<Watched> {
    groups().into_iter().map(|it| Watched::Group(it.id)).collect()
}

fn listed(numbers: impl IntoIterator<Item = usize>) -> Vec<ListedUser> {
    numbers
        .into_iter()
        .map(|it| ListedUser { id: user(it), clients: Vec::new(), aliases: Vec::new() })
        .collect()
}

#[test]
fn nobody_is_signed_out_on_a_guess_and_the_events_and_the_trail_add_up_to_what_is_shown() {
    for seed in seeds(500) {
        let mut chance = StdRng::seed_from_u64(seed);
        let mut presence = Presence::new(user(9), HashMap::new(), None);
        // The latest list of each group, and whether it was whole.
        let mut said: [Option<(BTreeSet<usize>, bool)>; 2] = Default::default();
        let (mut is_up, mut told, mut stored) = (false, BTreeSet::new(), HashMap::<UserId, Absence>::new());
        let mut before = [None; 5];
        for step in 0..60 {
            let (now, group) = (minute(step), chance.random_range(0..2));
            let some: BTreeSet<_> = MEMBERS[group].into_iter().filter(|_| chance.random()).collect();
            let news = match chance.random_range(0..10) {
                0 if is_up => {
                    (is_up, said) = (false, Default::default());
                    if chance.random() {
                        presence = Presence::new(user(9), stored.clone(), Some(now));
                        told.clear();
                    }
                    presence.watch(Vec::new(), &groups(), now)
                }
                0..3 => {
                    is_up = true;
                    presence.watch(watched(), &groups(), now)
                }
                kind => {
                    let (word, list) = match kind {
                        3 => (Word::Refused, None),
                        4 => (Word::Partial(listed(some.clone())), Some((some, false))),
                        _ => (Word::Whole(listed(some.clone())), Some((some, true))),
                    };
                    said[group] = list.filter(|_| is_up);
                    presence.hear(&watched()[group], word, now)
                }
            };
            for event in news.events {
                let Event::Presence { group, user, signed_in, .. } = event else { panic!("{event:?}") };
                assert!(
                    if signed_in { told.insert((group, user)) } else { told.remove(&(group, user)) },
                    "seed {seed}"
                );
            }
            for (change, user) in news
                .changes
                .into_iter()
                .flat_map(|(change, users)| users.into_iter().map(move |it| (change, it)))
            {
                let number = (0..5).find(|&it| self::user(it) == user).unwrap();
                assert_eq!(
                    change == PresenceChange::SignedOut,
                    change != PresenceChange::SignedIn && before[number] == Some(true),
                    "seed {seed}"
                );
                match change.absence(now) {
                    Some(absence) => _ = stored.insert(user, absence),
                    None => assert!(stored.remove(&user).is_some(), "seed {seed}"),
                }
            }
            for (number, before) in before.iter_mut().enumerate() {
                let mut lists = (0..2).filter(|&it| MEMBERS[it].contains(&number)).map(|it| &said[it]);
                let is_listed = lists.clone().flatten().any(|it| it.0.contains(&number));
                *before = if is_listed {
                    Some(true)
                } else {
                    lists.all(|it| it.as_ref().is_some_and(|it| it.1)).then_some(false)
                };
                assert_eq!(presence.signed_in(&user(number)), *before, "seed {seed}, step {step}");
                if let Some(signed_in) = *before {
                    assert_eq!(
                        (presence.absence(&user(number)), stored.contains_key(&user(number))),
                        (stored.get(&user(number)).copied(), !signed_in),
                        "seed {seed}"
                    );
                }
            }
            for (group, list) in groups().into_iter().zip(&said) {
                if let Some((numbers, true)) = list {
                    let there = told.iter().filter(|it| it.0 == group.id).map(|it| it.1.clone());
                    assert!(there.eq(numbers.iter().map(|&it| user(it))), "seed {seed}");
                }
            }
        }
    }
}

#[test]
fn an_absence_keeps_its_start_over_a_short_gap_and_not_over_a_long_one() {
    let earlier = Absence { since: minute(0), is_exact: true };
    for (gap, expected) in [(9, earlier), (11, Absence { since: minute(71), is_exact: false })] {
        let mut presence = Presence::new(user(9), HashMap::from([(user(0), earlier)]), Some(minute(60)));
        presence.watch(watched(), &groups(), minute(60 + gap));
        presence.hear(&watched()[0], Word::Whole(listed([1, 2])), minute(60 + gap));
        assert_eq!(presence.absence(&user(0)), Some(expected));
    }
}

#[test]
fn a_roles_own_list_outranks_what_a_group_says_of_it() {
    let (role, mut presence) = (
        "chief@x.example".parse::<mcdata_wire::AliasId>().unwrap(),
        Presence::new(user(9), HashMap::new(), None),
    );
    presence.watch([watched(), vec![Watched::Role(role.clone())]].concat(), &groups(), minute(0));
    let chief = ListedUser { id: user(1), clients: Vec::new(), aliases: vec![role.clone()] };
    presence.hear(&watched()[0], Word::Whole(vec![chief]), minute(0));
    presence.hear(&Watched::Role(role.clone()), Word::Refused, minute(0));
    assert_eq!(presence.roles(), BTreeMap::from([(role.clone(), (BTreeSet::from([user(1)]), false))]));

    presence.hear(&Watched::Role(role.clone()), Word::Whole(Vec::new()), minute(1));
    assert_eq!(presence.roles(), BTreeMap::from([(role, (BTreeSet::new(), true))]));
}

#[test]
fn a_position_that_is_late_impossible_or_missing_leaves_the_last_good_one() {
    let (mut positions, start) = (Positions::default(), Instant::now());
    let [here, there] = [[48.0, 2.0], [49.0, 3.0]].map(|it| Position::new(it).unwrap());
    positions.hear(user(1), Fix::At(here), Some(minute(500)), minute(5));
    assert_eq!(positions.of(&user(1)).latest, Some((here, minute(5))), "a clock that is ahead says nothing");

    positions.hear(user(1), Fix::At(there), Some(minute(4)), minute(6));
    positions.hear(user(1), Fix::Impossible, None, minute(7));
    assert_eq!(
        (positions.of(&user(1)).latest, positions.of(&user(1)).fault),
        (Some((here, minute(5))), Some(PositionFault::Impossible))
    );

    positions.expect(&[user(1), user(2)], start);
    positions.hear(user(2), Fix::None, None, minute(8));
    assert_eq!([9, 10, 11].map(|it| positions.tick(start + Duration::from_secs(it)).len()), [0, 1, 0]);
    assert_eq!(
        [1, 2].map(|it| positions.of(&user(it)).fault),
        [Some(PositionFault::NoAnswer), Some(PositionFault::NoFix)]
    );
    assert_eq!(positions.take_unsaved(), [(user(1), (here, minute(5)))]);
}
