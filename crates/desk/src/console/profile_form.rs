//! Between a profile and the form in which it is typed.

use std::{fmt::Display, path::PathBuf, str::FromStr};

use mcdata_client::{Draft, Group};
use mcdata_problem::{Code, Problem};

use crate::{GroupForm, JoinForm, ProfileForm, problems::bad_profile};

fn field<T: FromStr<Err: Display>>(label: &str, text: &str) -> Result<T, Problem> {
    text.trim()
        .parse()
        .map_err(|error| Problem::new(Code::BadProfile, format!("Check the {label}: {error}.")))
}

fn unless_blank(text: &str) -> Option<String> {
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

fn optional<T: FromStr<Err: Display>>(label: &str, text: &str) -> Result<Option<T>, Problem> {
    unless_blank(text).map(|text| field(label, &text)).transpose()
}

fn shown(value: Option<&impl ToString>) -> String {
    value.map(ToString::to_string).unwrap_or_default()
}

/// The profile will be elsewhere, so a relative path would lead astray.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn file(label: &str, text: &str) -> Result<Option<PathBuf>, Problem> {
    let found = |text: String| match std::path::absolute(text.trim_matches('"')) {
        Ok(path) if path.is_file() => Ok(path),
        _ => Err(Problem::new(Code::BadProfile, format!("Check the {label}: there is no file {text}."))),
    };
    unless_blank(text).map(found).transpose()
}

impl JoinForm {
    pub(super) fn to_draft(&self) -> Result<Draft, Problem> {
        let mut draft = Draft::default();
        draft.address = Some(field("address", &self.address)?);
        draft.proxy = optional("SIP proxy", &self.proxy)?;
        draft.http_proxy = optional("HTTP proxy", &self.http_proxy)?;
        draft.ca_file = file("CA file", &self.ca_file)?;
        draft.client_certificate = file("client certificate", &self.client_certificate)?;
        draft.client_key = file("client key", &self.client_key)?;
        draft.sign_in.client_id = unless_blank(&self.client_id);
        draft.check().map_err(bad_profile)?;
        Ok(draft)
    }

    /// What was not typed is kept from the saved profile.
    pub(super) fn lay_over(typed: Draft, saved: Option<Draft>) -> Draft {
        let Some(mut draft) = saved else { return typed };
        draft.proxy = typed.proxy.or(draft.proxy);
        draft.http_proxy = typed.http_proxy.or(draft.http_proxy);
        draft.ca_file = typed.ca_file.or(draft.ca_file);
        draft.sign_in.client_id = typed.sign_in.client_id.or(draft.sign_in.client_id);
        if typed.client_certificate.is_some() {
            (draft.client_certificate, draft.client_key) = (typed.client_certificate, typed.client_key);
        }
        draft
    }
}

impl GroupForm {
    fn to_group(&self, before: &[Group]) -> Result<Group, Problem> {
        let members = self.members.iter().filter(|member| !member.trim().is_empty());
        let id = field("group's ID", &self.id)?;
        Ok(Group {
            protected: before.iter().any(|it| it.id == id && it.protected),
            id,
            name: unless_blank(&self.name),
            members: members.map(|member| field("group's members", member)).collect::<Result<_, _>>()?,
        })
    }
}

impl ProfileForm {
    pub(super) fn of(profile: &Draft) -> Self {
        let groups = profile.groups.iter().map(|group| GroupForm {
            id: group.id.to_string(),
            name: group.name.clone().unwrap_or_default(),
            members: group.members.iter().map(ToString::to_string).collect(),
        });
        Self {
            user: shown(profile.user.as_ref()),
            name: profile.name.clone().unwrap_or_default(),
            server: shown(profile.server.as_ref()),
            proxy: shown(profile.proxy.as_ref()),
            content_url: shown(profile.content_url.as_ref()),
            token: String::new(),
            groups: groups.collect(),
        }
    }

    /// The keys that the form does not show are kept from the saved profile, if it is the same user's.
    pub(super) fn to_draft(&self, saved: Option<Draft>) -> Result<Draft, Problem> {
        let user = Some(field("user ID", &self.user)?);
        let mut profile = saved.filter(|saved| saved.user == user).unwrap_or_default();
        (profile.user, profile.server) = (user, Some(field("server", &self.server)?));
        profile.proxy = Some(field("proxy", &self.proxy)?);
        profile.content_url = optional("file server's address", &self.content_url)?;
        profile.name = unless_blank(&self.name);
        profile.token = unless_blank(&self.token).or(profile.token);
        if profile.lacks_token() {
            return Err(Problem::new(Code::BadProfile, "Give the access token. The last one was forgotten."));
        }
        profile.logged_off = false;
        profile.groups =
            self.groups.iter().map(|it| it.to_group(&profile.groups)).collect::<Result<_, _>>()?;
        profile.check().map_err(bad_profile)?;
        Ok(profile)
    }
}
