//! Lets a name stand wherever the command line asks for the ID of a user, a group or a role.
//!
//! Which names there are depends on other options. So a line that has one is read twice.

use std::{
    any::TypeId,
    collections::BTreeSet,
    str::FromStr,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use clap::{Arg, ArgMatches, Command, CommandFactory};
use mcdata_desk::{AliasId, GroupId, Named, UserId, history::fold, plain_line, role_name};

use super::Arguments;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    User,
    Group,
    Role,
}

/// Gives the ID that has a name.
type Lookup = Arc<dyn Fn(&str, Kind) -> Result<String, String> + Send + Sync>;

/// Says whether the line has a name. Its IDs are then not to be used.
pub(crate) fn read_first() -> Result<(ArgMatches, bool), clap::Error> {
    let has_name = Arc::new(AtomicBool::new(false));
    let seen = has_name.clone();
    let any: Lookup = Arc::new(move |_, _| {
        seen.store(true, Ordering::Relaxed);
        Ok("sip:name@invalid".to_owned())
    });
    let matches = with_lookup(Arguments::command(), &any).try_get_matches()?;
    Ok((matches, has_name.load(Ordering::Relaxed)))
}

pub(crate) fn read_with(names: Vec<Named>, roles: Vec<AliasId>) -> Result<ArgMatches, clap::Error> {
    let lookup: Lookup = Arc::new(move |name, kind| id_of(&names, &roles, name, kind));
    with_lookup(Arguments::command(), &lookup).try_get_matches()
}

fn with_lookup(command: Command, lookup: &Lookup) -> Command {
    let widen = |argument: Arg| match argument.get_value_parser().type_id() {
        kind if kind == TypeId::of::<UserId>() => {
            argument.value_parser(parser::<UserId>(lookup.clone(), Kind::User))
        }
        kind if kind == TypeId::of::<GroupId>() => {
            argument.value_parser(parser::<GroupId>(lookup.clone(), Kind::Group))
        }
        kind if kind == TypeId::of::<AliasId>() => {
            argument.value_parser(parser::<AliasId>(lookup.clone(), Kind::Role))
        }
        _ => argument,
    };
    command.mut_args(widen).mut_subcommands(|it| with_lookup(it, lookup))
}

fn parser<Id: FromStr<Err: ToString>>(
    lookup: Lookup,
    kind: Kind,
) -> impl Fn(&str) -> Result<Id, String> + Clone {
    move |text| {
        text.parse().or_else(|error: Id::Err| {
            let id = lookup(text, kind).map_err(|why| format!("{}, and {why}", error.to_string()))?;
            id.parse().map_err(|_| error.to_string())
        })
    }
}

/// Blind to case and accents. One that has no name is known by what stands before the @ of its ID.
fn id_of(names: &[Named], roles: &[AliasId], name: &str, kind: Kind) -> Result<String, String> {
    let wanted = fold(name);
    let is_it = |words: &str| !wanted.is_empty() && fold(words) == wanted;
    let of_kind = names.iter().filter(|it| kind == if it.is_group { Kind::Group } else { Kind::User });
    let roles = roles.iter().filter(|_| kind == Kind::Role);
    let mut ids: BTreeSet<_> =
        of_kind.clone().filter(|it| is_it(&it.name)).map(|it| it.id.as_str()).collect();
    ids.extend(roles.filter(|it| is_it(&role_name(it)) || is_it(it.user_part())).map(AliasId::as_str));
    if ids.is_empty() {
        let members = names
            .iter()
            .filter(|_| kind == Kind::User)
            .flat_map(|it| &it.members)
            .map(|it| (it.as_str(), it.user_part()));
        let all = of_kind.map(|it| (it.id.as_str(), it.id.user_part())).chain(members);
        ids = all.filter(|(_, user_part)| is_it(user_part)).map(|(id, _)| id).collect();
    }
    let kind = match kind {
        Kind::User => "user",
        Kind::Group => "group",
        Kind::Role => "role",
    };
    match Vec::from_iter(ids).as_slice() {
        [id] => Ok((*id).to_owned()),
        [] => Err(format!("no {kind} is known by that name")),
        ids => {
            Err(format!("{} {kind}s have that name. Give one of {}", ids.len(), plain_line(&ids.join(", "))))
        }
    }
}
