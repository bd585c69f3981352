//! What is sent, when, and from whom to whom. The same plan always gives the same requests.

use std::{collections::HashMap, str::FromStr, sync::Arc, time::Duration};

use mcdata_client::Target;
use mcdata_desk::{Code, GroupId, Problem, Profile, UserId};
use serde::Serialize;

/// Its multiples are spread evenly, so no kind comes in bursts.
const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;

/// Alerts are left out on purpose: on a real network, each would sound in a control room.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, strum::AsRefStr, strum::EnumString,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Kind {
    /// To one unit, as are the last two.
    Text,
    Group,
    File,
    Media,
}

/// Each kind's share, as in `text=80,group=15,file=5`.
#[derive(Debug, Clone)]
pub struct Mix(Vec<(Kind, u16)>);

impl FromStr for Mix {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let share = |entry: &str| {
            let (name, weight) = entry.split_once(['=', ':']).unwrap_or((entry, "1"));
            let kind = name.trim().parse::<Kind>().ok();
            let kind = kind.ok_or(format!("`{}` is none of text, group, file and media", name.trim()))?;
            let number = weight.trim().trim_end_matches('%').parse();
            Ok((kind, number.map_err(|_| format!("`{weight}` is not a whole number"))?))
        };
        let mut shares: Vec<_> = text.split(',').map(share).collect::<Result<_, String>>()?;
        shares.retain(|&(_, weight)| weight > 0);
        if shares.is_empty() { Err("give some kind a share above 0".to_owned()) } else { Ok(Self(shares)) }
    }
}

impl Mix {
    fn kind_of(&self, number: u64) -> Kind {
        let mut point =
            (number as f64 * GOLDEN_RATIO).fract() * self.0.iter().map(|it| f64::from(it.1)).sum::<f64>();
        let is_reached = |&&(_, weight): &&(Kind, u16)| {
            point -= f64::from(weight);
            point < 0.0
        };
        self.0.iter().find(is_reached).map_or(Kind::Text, |it| it.0)
    }
}

#[derive(Debug, Clone)]
pub struct Plan {
    /// Requests a second, from all units together.
    pub rate: f64,
    pub duration: Duration,
    pub mix: Mix,
    pub text_size: usize,
    pub file_size: usize,
    /// How long after the last request something may still arrive.
    pub drain: Duration,
}

pub(super) struct Request {
    pub(super) kind: Kind,
    pub(super) sender: usize,
    pub(super) target: Target,
    pub(super) recipients: Vec<usize>,
}

/// The units, and each one's group with the other units in it.
pub(super) struct Audiences {
    users: Vec<UserId>,
    groups: Vec<(usize, GroupId, Arc<Vec<usize>>)>,
}

impl Plan {
    pub(super) fn requests(&self) -> u64 {
        (self.rate * self.duration.as_secs_f64()).ceil() as u64
    }

    pub(super) fn due(&self, number: u64) -> Duration {
        Duration::from_secs_f64(number as f64 / self.rate)
    }

    pub(super) fn audiences(&self, profiles: &[Arc<Profile>]) -> Result<Audiences, Problem> {
        let mut members = HashMap::<_, Vec<_>>::new();
        for (place, profile) in profiles.iter().enumerate() {
            profile.groups.iter().for_each(|group| members.entry(&group.id).or_default().push(place));
        }
        let shared: HashMap<_, _> =
            members.into_iter().filter(|it| it.1.len() > 1).map(|(id, it)| (id, Arc::new(it))).collect();
        let group_of = |(place, profile): (usize, &Arc<Profile>)| {
            profile.groups.iter().find_map(|it| Some((place, it.id.clone(), shared.get(&it.id)?.clone())))
        };
        let groups: Vec<_> = profiles.iter().enumerate().filter_map(group_of).collect();
        if groups.is_empty() && self.mix.0.iter().any(|it| it.0 == Kind::Group) {
            let sentence = "No two of these units share a group. Leave `group` out of the mix.";
            return Err(Problem::new(Code::Usage, sentence));
        }
        Ok(Audiences { users: profiles.iter().map(|it| it.user.clone()).collect(), groups })
    }

    /// Senders take turns, and each comes round to every other unit.
    pub(super) fn request(&self, number: u64, Audiences { users, groups }: &Audiences) -> Option<Request> {
        let (kind, number) = (self.mix.kind_of(number), number as usize);
        if kind == Kind::Group {
            let (sender, group, members) = groups.get(number.checked_rem(groups.len())?)?;
            let recipients = members.iter().filter(|it| *it != sender).copied().collect();
            return Some(Request { kind, sender: *sender, target: Target::Group(group.clone()), recipients });
        }
        let sender = number.checked_rem(users.len())?;
        let recipient = (sender + 1 + (number / users.len()).checked_rem(users.len() - 1)?) % users.len();
        let target = Target::User(users.get(recipient)?.clone());
        Some(Request { kind, sender, target, recipients: vec![recipient] })
    }
}
