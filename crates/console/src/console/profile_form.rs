//! Between a profile and the form in which it is typed.

use std::{fmt::Display, str::FromStr};

use mcdata_client::{Group, Profile, Proxy};
use mcdata_store::Problem;
use url::Url;

use crate::{GroupForm, ProfileForm};

pub(super) fn bad_profile(mistake: impl Display) -> Problem {
    Problem::new("bad-profile", format!("The profile has a mistake: {mistake}."))
}

fn field<T: FromStr<Err: Display>>(label: &str, text: &str) -> Result<T, Problem> {
    text.trim().parse().map_err(|error| Problem::new("bad-profile", format!("Check the {label}: {error}.")))
}

fn unless_blank(text: &str) -> Option<String> {
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

impl GroupForm {
    fn to_group(&self) -> Result<Group, Problem> {
        let members = self.members.iter().filter(|member| !member.trim().is_empty());
        Ok(Group {
            id: field("group's ID", &self.id)?,
            name: unless_blank(&self.name),
            members: members.map(|member| field("group's members", member)).collect::<Result<_, _>>()?,
        })
    }
}

impl ProfileForm {
    pub(super) fn of(profile: &Profile) -> Self {
        let groups = profile.groups.iter().map(|group| GroupForm {
            id: group.id.to_string(),
            name: group.name.clone().unwrap_or_default(),
            members: group.members.iter().map(ToString::to_string).collect(),
        });
        Self {
            user: profile.user.to_string(),
            name: profile.name.clone().unwrap_or_default(),
            server: profile.server.to_string(),
            proxy: profile.proxy.to_string(),
            content_url: profile.content_url.to_string(),
            token: String::new(),
            groups: groups.collect(),
        }
    }

    /// The keys that the form does not show are kept from the saved profile, if it is the same user's.
    pub(super) fn to_profile(&self, saved: Option<Profile>) -> Result<Profile, Problem> {
        let (user, server) = (field("user ID", &self.user)?, field("server", &self.server)?);
        let (proxy, content_url): (Proxy, Url) =
            (field("proxy", &self.proxy)?, field("file server's address", &self.content_url)?);
        let mut profile = match saved.filter(|saved| saved.user == user) {
            Some(mut saved) => {
                (saved.server, saved.proxy, saved.content_url) = (server, proxy, content_url);
                saved
            }
            None => Profile::new(user, server, proxy, content_url, String::new()),
        };
        profile.name = unless_blank(&self.name);
        profile.token = unless_blank(&self.token).unwrap_or(profile.token);
        profile.groups = self.groups.iter().map(GroupForm::to_group).collect::<Result<_, _>>()?;
        profile.check().map_err(bad_profile)?;
        Ok(profile)
    }
}
