//! The configuration that puts Kamailio in front of this lab.

use std::fmt::Write;

use crate::{access::Algorithm, directory::Directory};

const CONFIGURATION: &str = include_str!("../../../assets/lab/kamailio.cfg");

/// The shipped configuration, after the values that it leaves open and before the users.
pub(crate) fn configuration(directory: &Directory) -> Option<String> {
    let (access, core) = (&directory.network.access, directory.network.core?);
    let (transport, own) = (access.transport, directory.socket(core.port));
    let mut text = format!(
        "#!KAMAILIO\n\
         #!define CONSOLE_SOCKET {transport}:{own}\n\
         #!define SERVICE_ROUTE \"Service-Route: <sip:orig@{own};transport={transport};lr>\\r\\n\"\n\
         #!define SERVER_SOCKET tcp:{own_inner}\n\
         #!define MCDATA_SERVER \"sip:{lab};transport=tcp\"\n\
         #!define DIGEST \"{digest}\"\n",
        own_inner = directory.inner_socket(core.port + 1),
        lab = directory.inner_socket(directory.identity.core_port),
        digest = access.digest.unwrap_or(Algorithm::Md5),
    );
    _ = writeln!(text, "#!define SERVER_PORT {}", core.port + 1);
    if let Some(certificates) = &directory.certificates {
        _ = writeln!(text, "#!define CERTIFICATE \"{}\"", certificates.server.display());
    }
    text += CONFIGURATION;
    text += "\nevent_route[htable:mod-init] {\n";
    for user in directory.network.users.iter().filter(|user| user.simulate.is_none()) {
        _ = writeln!(text, "\t$sht(passwords=>{}) = \"{}\";", user.id.user_part(), access.password());
    }
    Some(text + "}\n")
}
