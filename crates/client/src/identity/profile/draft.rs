//! A profile that may still lack what its network supplies, and the checks on its keys.

use mcdata_wire::{SipUri, UserId, xml::configuration::InitialConfiguration};
use serde::{Serialize, de::DeserializeOwned};

use super::{Group, Profile, Proxy, access::Habits, is_web, warnings::is_loopback};
use crate::config_text::{self, ConfigError, demand};

/// A profile as it is written. With an `address`, the network supplies what it lacks.
pub type Draft = Profile<Option<UserId>, Option<SipUri>, Option<Proxy>>;

impl Draft {
    pub fn read(octets: &[u8]) -> Result<Self, ConfigError> {
        let draft: Self = config_text::parse(octets).map_err(|mistake| {
            let is_habit = |key: &&str| {
                config_text::parse::<Habits>(format!("{key} = 0").as_bytes())
                    .err()
                    .is_none_or(|it| it.what.starts_with("invalid type"))
            };
            match mistake
                .what
                .strip_prefix("unknown key `")
                .and_then(|it| it.split('`').next())
                .filter(is_habit)
            {
                Some(key) => {
                    ConfigError { what: format!("`{key}` belongs under `[habits]`"), ..mistake.clone() }
                }
                None => mistake,
            }
        })?;
        draft.check().map(|()| draft)
    }

    pub fn check(&self) -> Result<(), ConfigError> {
        let keys = &self.sign_in;
        let web_addresses = [
            ("content_url", &self.content_url),
            ("message_store", &self.message_store),
            ("http_proxy", &self.http_proxy),
            ("kms", &self.protection.kms),
            ("issuer", &keys.issuer),
            ("authorisation_endpoint", &keys.authorisation_endpoint),
            ("token_endpoint", &keys.token_endpoint),
        ];
        for (key, url) in web_addresses {
            demand(url.iter().all(is_web), &format!("`{key}` must start with http:// or https://"))?;
        }
        if self.address.is_none() {
            let signs_in = self.can_sign_in();
            demand(self.user.is_some() || signs_in, "missing key `user`")?;
            demand(self.server.is_some(), "missing key `server`")?;
            demand(self.proxy.is_some(), "missing key `proxy`")?;
            demand(
                self.token.is_some() || signs_in || self.logged_off,
                "missing key `token`; or give `address` or `[sign_in]`, to sign in by browser",
            )?;
        }
        let has_owner = self.token.is_none() || self.user.is_some();
        demand(has_owner, "missing key `user`, which a fixed `token` needs")?;
        let is_plain = self.token.iter().all(|it| !it.is_empty() && it.chars().all(|c| c.is_ascii_graphic()));
        demand(is_plain, "`token` must be the access token, with no spaces or accents")?;
        let is_paired = self.client_key.is_none() || self.client_certificate.is_some();
        demand(is_paired, "`client_key` needs a `client_certificate`")?;
        let is_local = keys.redirect_uri.iter().all(|url| url.scheme() == "http" && is_loopback(url));
        demand(is_local, "`redirect_uri` must be on this machine, such as http://127.0.0.1:8400/callback")?;
        let is_on_globe =
            self.position.is_none_or(|[north, east]| north.abs() <= 90.0 && east.abs() <= 180.0);
        demand(is_on_globe, "`position` must be [latitude, longitude] in degrees, within 90 and 180")?;
        demand(
            self.habits.chunk_size.is_none_or(|it| it >= 512),
            "`chunk_size` is in octets, and must be 512 or more",
        )?;
        self.off_network.check()?;
        self.protection.check()?;
        Group::check_all(&self.groups)
    }

    fn can_sign_in(&self) -> bool {
        let keys = &self.sign_in;
        self.address.is_some()
            || keys.issuer.is_some()
            || (keys.authorisation_endpoint.is_some() && keys.token_endpoint.is_some())
    }

    pub fn has_secrets(&self) -> bool {
        self.token.is_some() || self.sip_password.is_some()
    }

    pub fn forget_secrets(&mut self) {
        (self.token, self.sip_password, self.logged_off) = (None, None, !self.can_sign_in());
    }

    pub fn lacks_token(&self) -> bool {
        self.logged_off && self.token.is_none()
    }

    /// The network's name, for a person.
    pub fn network(&self) -> &str {
        let by_server = self.server.as_ref().map(SipUri::host);
        self.address.as_ref().map(|address| address.host()).or(by_server).unwrap_or_default()
    }

    /// Takes the server and the proxy that it does not name itself. Only a lab states its proxy: any other network's
    /// is taken to be its domain, over TLS.
    pub fn learn(&mut self, initial: &InitialConfiguration) {
        let stated =
            initial.lab.as_ref().map_or_else(|| format!("tls://{}", initial.domain), |lab| lab.proxy.clone());
        self.server.get_or_insert_with(|| initial.server.clone());
        self.proxy = self.proxy.take().or(stated.parse().ok());
    }

    pub fn complete(self) -> Result<Profile, ConfigError> {
        self.convert()
    }
}

impl Profile {
    pub fn to_draft(&self) -> Result<Draft, ConfigError> {
        self.convert()
    }
}

impl<User: Serialize, Server: Serialize, FirstProxy: Serialize> Profile<User, Server, FirstProxy> {
    /// By way of TOML, which finds what is missing without a second list of every key.
    fn convert<U: DeserializeOwned, S: DeserializeOwned, P: DeserializeOwned>(
        &self,
    ) -> Result<Profile<U, S, P>, ConfigError> {
        let table = toml::Table::try_from(self).map_err(|error| ConfigError::new(error.to_string()))?;
        let other =
            table.try_into().map_err(|error| ConfigError::new(error.message().replace("field", "key")))?;
        let Self { folder, trace, is_off_network, trial, .. } = self;
        Ok(Profile {
            folder: folder.clone(),
            trace: trace.clone(),
            is_off_network: *is_off_network,
            trial: trial.clone(),
            ..other
        })
    }
}
