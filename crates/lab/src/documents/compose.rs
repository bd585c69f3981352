//! What the network file comes to in each document.

use mcdata_wire::{
    Priority, UserId,
    xml::{
        configuration::{
            GroupDocument, GroupRule, InitialConfiguration, LabHints, Listed, Member, Permission,
            ServiceConfiguration, UserProfile,
        },
        kms,
    },
};

use crate::{
    directory::Directory,
    network::{Group, Role, User},
    openid,
};

impl Directory {
    pub(super) fn initial_configuration(&self) -> InitialConfiguration {
        InitialConfiguration {
            domain: self.psi.host().to_owned(),
            server: self.psi.clone(),
            authorisation_endpoint: Some(self.web(openid::AUTHORISE)),
            token_endpoint: Some(self.web(openid::TOKEN)),
            client_id: None,
            profile_index: Some(1),
            configuration_root: Some(self.web("/xcap")),
            configuration_server: Some(self.psi.clone()),
            group_root: Some(self.web("/xcap")),
            group_server: Some(self.psi.clone()),
            protection: [Some(self.network.access.protected); 2],
            key_server: self.kms.as_ref().map(|_| self.web(kms::PATH)),
            lab: Some(LabHints { proxy: self.public_proxy() }),
        }
    }

    pub(super) fn service_configuration(&self) -> ServiceConfiguration {
        let limits = &self.network.limits;
        ServiceConfiguration {
            domain: self.psi.host().to_owned(),
            text_size: limits.text_size,
            signalling_size: limits.signalling_size,
            file_size: limits.file_size,
            auto_receive_size: limits.auto_receive_size,
            protection: [Some(self.network.access.protected); 2],
            resource_priorities: Priority::ALL
                .map(|priority| Some(priority.usual_resource_priority().to_owned())),
        }
    }

    pub(super) fn user_profile(&self, user: &User) -> UserProfile {
        let (network, is_dispatcher) = (&self.network, user.role == Role::Dispatcher);
        let listed = |user: &User| Listed { id: user.id.clone(), name: user.name.clone() };
        let others = network.users.iter().filter(|other| other.id != user.id);
        let groups = self.groups_of(&user.id);
        let permissions = [
            (Permission::Transmit, user.may_send),
            (Permission::Alert, user.may_alert),
            (Permission::CancelOwnAlert, true),
            (Permission::CancelAnyAlert, is_dispatcher),
            (Permission::GroupEmergency, user.may_prioritise),
            (Permission::PrivateEmergency, user.may_prioritise),
            (Permission::ImminentPeril, user.may_prioritise),
            (Permission::CancelImminentPeril, is_dispatcher),
        ];
        UserProfile {
            user: listed(user),
            is_enabled: true,
            organisation: None,
            one_to_one_size: None,
            releasable: others.clone().filter(|_| is_dispatcher).map(|other| other.id.clone()).collect(),
            contacts: others.map(listed).collect(),
            groups: groups.map(|group| Listed { id: group.id.clone(), name: group.name.clone() }).collect(),
            implicit_groups: Vec::new(),
            key_servers: Default::default(),
            max_affiliations: network.access.max_affiliations,
            content_server: (!network.access.discovery).then(|| self.content_url.to_string()),
            message_store: (network.access.is_tls() && self.has_box(&user.id))
                .then(|| self.content_url.authority().to_owned()),
            aliases: user.aliases.clone(),
            permissions: permissions.into_iter().filter_map(|(it, has)| has.then_some(it)).collect(),
        }
    }

    pub(super) fn group_document(&self, group: &Group) -> GroupDocument {
        let name = |id: &UserId| self.user(id).and_then(|user| user.name.clone());
        let member = |id: &UserId| Member {
            id: id.clone(),
            name: name(id),
            request_size: None,
            is_dispatcher: self.is_dispatcher(id),
        };
        GroupDocument {
            id: group.id.clone(),
            name: group.name.clone(),
            members: group.members.iter().map(member).collect(),
            is_usable: !group.disabled,
            allows_texts: group.allow_texts,
            allows_files: group.allow_files,
            allows_statuses: true,
            text_size: None,
            file_size: None,
            auto_receive_size: None,
            protection: [Some(group.protected); 2],
            statuses: self.network.statuses.iter().map(|status| (status.id, status.text.clone())).collect(),
            rules: vec![GroupRule { users: Vec::new(), may_transmit: Some(true), may_alert: Some(true) }],
        }
    }
}
