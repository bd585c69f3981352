//! Finds what a profile would send unencrypted beyond this machine.

use mcdata_problem::{Code, Problem};
use url::{Host, Url};

use super::Profile;

impl Profile {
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
