//! The protocol as TypeScript, for the screens.

use std::collections::BTreeMap;

use ts_rs::{Config, TS, TypeVisitor};

use super::{Command, Event, Reply};

struct Declarations {
    config: Config,
    by_name: BTreeMap<String, String>,
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Only a type of our own has a file to be exported to, and a declaration.
        if T::output_path().is_none() || self.by_name.contains_key(&T::ident(&self.config)) {
            return;
        }
        let declaration = format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.config));
        self.by_name.insert(T::ident(&self.config), declaration);
        T::visit_dependencies(self);
    }
}

/// The declarations of [`Command`], [`Reply`], [`Event`] and all that they hold.
pub fn typescript() -> String {
    let mut declarations =
        Declarations { config: Config::new().with_large_int("number"), by_name: BTreeMap::new() };
    declarations.visit::<Command>();
    declarations.visit::<Reply>();
    declarations.visit::<Event>();
    let header = "// Generated from the Rust types by `cargo xtask types`. Do not edit.\n".to_owned();
    [header].into_iter().chain(declarations.by_name.into_values()).collect::<Vec<_>>().join("\n")
}
