//! Lets a name stand wherever the command line asks for a user's or a group's ID.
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
use mcdata_desk::{GroupId, Named, UserId, history::fold, plain_line};

use super::Arguments;

/// Gives the ID of the group, or else of the user, that has a name.
type Lookup = Arc<dyn Fn(&str, bool) -> Result<String, String> + Send + Sync>;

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

pub(crate) fn read_with(names: Vec<Named>) -> Result<ArgMatches, clap::Error> {
    let lookup: Lookup = Arc::new(move |name, is_group| id_of(&names, name, is_group));
    with_lookup(Arguments::command(), &lookup).try_get_matches()
}

fn with_lookup(command: Command, lookup: &Lookup) -> Command {
    let widen = |argument: Arg| match argument.get_value_parser().type_id() {
        kind if kind == TypeId::of::<UserId>() => {
            argument.value_parser(parser::<UserId>(lookup.clone(), false))
        }
        kind if kind == TypeId::of::<GroupId>() => {
            argument.value_parser(parser::<GroupId>(lookup.clone(), true))
        }
        _ => argument,
    };
    command.mut_args(widen).mut_subcommands(|it| with_lookup(it, lookup))
}

fn parser<Id: FromStr<Err: ToString>>(
    lookup: Lookup,
    is_group: bool,
) -> impl Fn(&str) -> Result<Id, String> + Clone {
    move |text| {
        text.parse().or_else(|error: Id::Err| {
            let id = lookup(text, is_group).map_err(|why| format!("{}, and {why}", error.to_string()))?;
            id.parse().map_err(|_| error.to_string())
        })
    }
}

/// Blind to case and accents. One that has no name is known by what stands before the @ of its ID.
fn id_of(names: &[Named], name: &str, is_group: bool) -> Result<String, String> {
    let wanted = fold(name);
    let of_kind = names.iter().filter(|it| it.is_group == is_group);
    let is_it = |words: &str| !wanted.is_empty() && fold(words) == wanted;
    let mut ids: BTreeSet<_> =
        of_kind.clone().filter(|it| is_it(&it.name)).map(|it| it.id.as_str()).collect();
    if ids.is_empty() {
        let members = names
            .iter()
            .filter(|_| !is_group)
            .flat_map(|it| &it.members)
            .map(|it| (it.as_str(), it.user_part()));
        let all = of_kind.map(|it| (it.id.as_str(), it.id.user_part())).chain(members);
        ids = all.filter(|(_, user_part)| is_it(user_part)).map(|(id, _)| id).collect();
    }
    let kind = if is_group { "group" } else { "user" };
    match Vec::from_iter(ids).as_slice() {
        [id] => Ok((*id).to_owned()),
        [] => Err(format!("no {kind} is known by that name")),
        ids => {
            Err(format!("{} {kind}s have that name. Give one of {}", ids.len(), plain_line(&ids.join(", "))))
        }
    }
}
