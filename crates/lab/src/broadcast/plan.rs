//! The network file's `[broadcast]` table.

use std::{collections::HashSet, time::Duration};

use mcdata_client::config_text::{self, ConfigError, demand};
use mcdata_steering::{BearerStart, BroadcastMethod};
use mcdata_wire::Position;
use serde::Deserialize;

use crate::policy;

/// A client keeps 16 bearers, and an area may have two.
const MAX_AREAS: usize = 8;
const USUAL_IDLE_SECONDS: u32 = 300;

#[derive(Debug, Clone, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Plan {
    #[serde(deserialize_with = "config_text::any_case")]
    pub(crate) method: BroadcastMethod,
    pub(crate) loss: f32,
    pub(crate) seed: u32,
    pub(crate) min_listeners: usize,
    /// Octets a second, on each bearer.
    pub(crate) rate: u32,
    /// Repairs are spread over so many seconds.
    pub(crate) back_off_seconds: u32,
    #[serde(rename = "area")]
    pub(crate) areas: Vec<Area>,
}

/// A service area, which has one bearer for all groups.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Area {
    pub(crate) id: ServiceArea,
    /// If there are any, a session names these in place of the area.
    #[serde(default)]
    pub(crate) cells: Vec<String>,
    #[serde(default, deserialize_with = "config_text::degrees")]
    centre: Option<[f64; 2]>,
    kilometres: Option<f64>,
    #[serde(default, deserialize_with = "config_text::any_case")]
    pub(crate) start: BearerStart,
    /// Control messages have a bearer of their own.
    #[serde(default)]
    pub(crate) separate_control: bool,
    idle_seconds: Option<u32>,
}

/// Written as `SAI-` and decimal digits (TS 26.348 5.4.7).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct ServiceArea(pub(crate) u16);

impl TryFrom<String> for ServiceArea {
    type Error = ConfigError;

    fn try_from(text: String) -> Result<Self, ConfigError> {
        let number = text.to_ascii_uppercase().strip_prefix("SAI-").and_then(|digits| digits.parse().ok());
        let mistake = || ConfigError::new(format!("{text:?} is not a service area, such as SAI-101"));
        number.map(Self).ok_or_else(mistake)
    }
}

pub(super) fn is_cell(text: &str) -> bool {
    let digits = text.to_ascii_uppercase().strip_prefix("ECGI-").map(str::to_owned).unwrap_or_default();
    !digits.is_empty() && digits.chars().all(|c| c.is_ascii_hexdigit())
}

impl Default for Plan {
    fn default() -> Self {
        let everywhere = Area {
            id: ServiceArea(101),
            cells: Vec::new(),
            centre: None,
            kilometres: None,
            start: BearerStart::PreEstablished,
            separate_control: false,
            idle_seconds: None,
        };
        Self {
            method: BroadcastMethod::Both,
            loss: 0.0,
            seed: 0,
            min_listeners: 1,
            rate: 4_000_000,
            back_off_seconds: 1,
            areas: vec![everywhere],
        }
    }
}

impl Plan {
    /// That of a network file without the table.
    pub(crate) fn off() -> Self {
        Self { method: BroadcastMethod::Off, ..Self::default() }
    }

    pub(crate) fn check(&self) -> Result<(), ConfigError> {
        let is_share = (0.0..=1.0).contains(&self.loss);
        demand(is_share, "the broadcast's `loss` must be from 0 to 1, such as 0.3 for 30%")?;
        demand(self.rate >= 10_000, "the broadcast's `rate` must be 10000 octets a second or more")?;
        demand(self.min_listeners > 0, "`min_listeners` must be 1 or more")?;
        demand((1..=MAX_AREAS).contains(&self.areas.len()), "there must be from 1 to 8 broadcast areas")?;
        let ids: HashSet<_> = self.areas.iter().map(|it| it.id).collect();
        demand(ids.len() == self.areas.len(), "a broadcast area is listed twice")?;
        let is_boundless = |area: &Area| area.centre.is_none() && area.kilometres.is_none();
        demand(
            self.areas.iter().all(|it| is_boundless(it) || it.bounds().is_some_and(policy::Area::is_sound)),
            "a broadcast area needs both `centre = [latitude, longitude]` and `kilometres` above 0, or neither",
        )?;
        let are_cells = self.areas.iter().flat_map(|it| &it.cells).all(|cell| is_cell(cell));
        demand(are_cells, "a cell is ECGI- and hex digits, such as ECGI-00F1100000101")
    }
}

impl Area {
    pub(crate) fn name(&self) -> String {
        format!("SAI-{}", self.id.0)
    }

    /// What a session's Geographical Area calls it.
    pub(crate) fn names(&self) -> Vec<String> {
        if self.cells.is_empty() { vec![self.name()] } else { self.cells.clone() }
    }

    /// One with no bounds holds everyone. One with bounds holds nobody whose position is not known.
    pub(crate) fn holds(&self, position: Option<Position>) -> bool {
        self.bounds().is_none_or(|bounds| bounds.holds(position))
    }

    fn bounds(&self) -> Option<policy::Area> {
        Some(policy::Area { centre: self.centre?, kilometres: self.kilometres? })
    }

    /// How long its bearer may go unused before it is unannounced.
    pub(crate) fn idle_time(&self) -> Option<Duration> {
        let usual = (self.start != BearerStart::PreEstablished).then_some(USUAL_IDLE_SECONDS);
        self.idle_seconds.or(usual).map(|seconds| Duration::from_secs(seconds.max(1).into()))
    }
}
