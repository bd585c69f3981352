//! What an I_MESSAGE says of its key (E.6).

use chrono::{DateTime, Utc};

use super::{Purpose, sized};
use crate::{
    DecodeError, GroupId,
    binary::{Reader, Timestamp},
};

const GROUP: u8 = 0x7B;
const USABLE: u32 = 1;
const SHARED: u32 = 2;

/// The default is what holds of a key that has none: usable now, and for good.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct KeyParameters {
    pub is_revoked: bool,
    /// A security gateway has it too.
    pub is_shared: bool,
    pub active_from: Option<DateTime<Utc>>,
    pub active_until: Option<DateTime<Utc>>,
    pub groups: Vec<GroupId>,
}

impl KeyParameters {
    pub fn decode(octets: &[u8]) -> Result<Self, DecodeError> {
        let octets = match octets {
            [_, high, low, rest @ ..] if usize::from(u16::from_be_bytes([*high, *low])) == rest.len() => rest,
            _ => octets,
        };
        let reader = &mut Reader::new(octets);
        let purpose = Purpose::from_repr(reader.octet("key type")?);
        let status = u32::from_be_bytes(reader.array("status")?);
        let mut time = |field| reader.array(field).map(|it| (it != [0; 5]).then(|| Timestamp(it).into()));
        let (active_from, active_until) = (time("activation")?, time("expiry")?);
        reader.sized("text")?;
        let mut groups = Vec::new();
        if purpose == Some(Purpose::Group) && !reader.rest().is_empty() {
            let list = &mut Reader::new(reader.sized("groups")?);
            for _ in 0..list.octet("groups").unwrap_or_default() {
                list.octet("group")?;
                groups.extend(list.text("group")?.parse::<GroupId>());
            }
        }
        Ok(Self {
            is_revoked: status & USABLE == 0,
            is_shared: status & SHARED != 0,
            active_from,
            active_until,
            groups,
        })
    }

    /// Only a group's key is sent with them.
    pub fn encode(&self) -> Vec<u8> {
        let status = if self.is_revoked { 0 } else { USABLE } | if self.is_shared { SHARED } else { 0 };
        let times = [self.active_from, self.active_until].map(|it| Timestamp::from(it.unwrap_or_default()).0);
        let groups = self.groups.iter().flat_map(|it| [vec![GROUP], sized(it.as_str().as_bytes())].concat());
        let groups: Vec<_> = [self.groups.len() as u8].into_iter().chain(groups).collect();
        [
            &[Purpose::Group as u8][..],
            &status.to_be_bytes(),
            times.as_flattened(),
            &sized(&[]),
            &sized(&groups),
        ]
        .concat()
    }
}
