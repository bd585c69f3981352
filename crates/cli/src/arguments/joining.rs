//! The options of the commands that get a desk onto a network.

use clap::{Args, Subcommand};
use mcdata_desk::{GroupId, JoinForm, UserId};

pub(super) const JOIN_HELP: &str = "\
The profile is saved in the data folder, or with --use NAME as one of several. A SIP password is asked for on a
terminal, or taken from MCDATA_SIP_PASSWORD. The browser is the system's, or the program in BROWSER.";

#[derive(Args)]
pub(crate) struct Join {
    /// The network's address, from its administrator
    address: String,
    /// Where SIP goes, as tls://, tcp:// or udp:// [default: the network's domain, over TLS]
    #[arg(long, value_name = "URL")]
    proxy: Option<String>,
    /// A certificate authority to trust, beside the system's
    #[arg(long, value_name = "FILE")]
    ca_file: Option<String>,
    /// This desk's certificate, if the network asks for one
    #[arg(long, value_name = "FILE")]
    client_certificate: Option<String>,
    /// Its key, unless that is in the same file
    #[arg(long, value_name = "FILE", requires = "client_certificate")]
    client_key: Option<String>,
    /// A proxy for all HTTP
    #[arg(long, value_name = "URL")]
    http_proxy: Option<String>,
    /// What the sign-in server calls this program [default: as the network says, or mcdata-console]
    #[arg(long, value_name = "ID")]
    client_id: Option<String>,
}

impl From<Join> for JoinForm {
    fn from(join: Join) -> Self {
        Self {
            address: join.address,
            proxy: join.proxy.unwrap_or_default(),
            ca_file: join.ca_file.unwrap_or_default(),
            client_certificate: join.client_certificate.unwrap_or_default(),
            client_key: join.client_key.unwrap_or_default(),
            http_proxy: join.http_proxy.unwrap_or_default(),
            client_id: join.client_id.unwrap_or_default(),
            sip_password: String::new(),
        }
    }
}

#[derive(Subcommand)]
pub(crate) enum Group {
    /// Print your groups, the server's word on each, and what you may not do there
    List,
    /// Affiliate to a group, now and at each later sign-in
    Join(Membership),
    /// De-affiliate from a group. Its texts, files and alerts no longer arrive
    Leave(Membership),
}

#[derive(Args)]
pub(crate) struct Membership {
    pub(crate) group: GroupId,
    /// Move this user, who must be signed in, rather than yourself
    #[arg(long, value_name = "ID")]
    pub(crate) user: Option<UserId>,
    /// Only ask them to
    #[arg(long, requires = "user")]
    pub(crate) ask: bool,
}
