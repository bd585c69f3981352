//! Finds what a profile would send unencrypted beyond this machine, and what in it is likely a slip.

use std::{
    collections::{HashMap, HashSet},
    path::PathBuf,
};

use mcdata_problem::{Code, Problem};
use mcdata_wire::SipUri;
use url::{Host, Url};

use super::Profile;
use crate::config_text::NO_POSITION;

impl Profile {
    /// It loads all the same.
    pub fn slips(&self) -> Vec<Problem> {
        let twice = |what: &str, all: Vec<String>| {
            let mut seen = HashSet::new();
            all.into_iter()
                .find(|it| !seen.insert(it.clone()))
                .map(|it| format!("has two {what} for {it}, and only the first counts"))
        };
        let contacts =
            twice("[[contact]] entries", self.contacts.iter().map(|it| it.id.to_string()).collect());
        let statuses =
            twice("[[status]] entries", self.statuses.iter().map(|it| it.id.to_string()).collect());
        let has_tab = |path: &&PathBuf| path.to_string_lossy().contains(char::is_control);
        let path =
            [&self.ca_file, &self.client_certificate, &self.client_key].into_iter().flatten().find(has_tab);
        let path = path
            .map(|_| "has a path whose backslash was read as special; put it in single quotes".to_owned());
        let position = (self.position == Some([0.0; 2])).then(|| NO_POSITION.to_owned());
        let all = [position, contacts, statuses, differing_in_case(self.ids()), path].into_iter().flatten();
        all.map(|what| Problem::new(Code::ProfileSlip, format!("The profile {what}. Correct its file.")))
            .collect()
    }

    /// What the user should know about this profile.
    pub fn warnings(&self) -> Vec<Problem> {
        if self.is_off_network {
            return Vec::new();
        }
        let initial = self.documents.initial.iter();
        let named = initial.flat_map(|it| [&it.token_endpoint, &it.configuration_root, &it.group_root]);
        let written = [&self.sign_in.issuer, &self.sign_in.token_endpoint].into_iter().flatten().cloned();
        let for_signing_in = (self.address.iter().map(|address| address.url().clone()))
            .chain(written)
            .chain(named.filter_map(|url| url.as_ref()?.parse().ok()));
        let exposed = [
            ("Messages", self.proxies().map(|proxy| proxy.0.clone()).find(is_exposed)),
            ("Files", self.content_url.clone().filter(is_exposed)),
            ("Keys", self.key_server().filter(is_exposed)),
            ("Settings", for_signing_in.into_iter().find(is_exposed)),
        ];
        let warning = |(what, url): (_, Option<Url>)| {
            let host = url?.host_str()?.to_owned();
            let sentence =
                format!("{what} and your token travel to {host} unencrypted. Use only a trusted network.");
            Some(Problem::new(Code::Unencrypted, sentence))
        };
        exposed.into_iter().filter_map(warning).collect()
    }
}

/// Says which two, if two IDs differ only in letter case. To a server they are two users or groups.
pub fn differing_in_case(ids: impl Iterator<Item = SipUri>) -> Option<String> {
    let mut seen = HashMap::new();
    let mut pairs = ids.filter_map(|id| Some((seen.insert(id.as_str().to_lowercase(), id.clone())?, id)));
    let (one, other) = pairs.find(|(one, other)| one != other)?;
    Some(format!(
        "has both {one} and {other}, which differ only in letter case, and are not the same to a server"
    ))
}

fn is_exposed(url: &Url) -> bool {
    !matches!(url.scheme(), "https" | "tls") && !is_loopback(url)
}

pub(super) fn is_loopback(url: &Url) -> bool {
    // Parsed again, because a URL of an unknown scheme such as tcp keeps an IPv4 address as a name.
    match Host::parse(url.host_str().unwrap_or_default()) {
        Ok(Host::Domain(name)) => name == "localhost",
        Ok(Host::Ipv4(address)) => address.is_loopback(),
        Ok(Host::Ipv6(address)) => address.is_loopback(),
        Err(_) => false,
    }
}
