//! Which of our crates may use which.

use super::Crate;

/// Each crate, without its `mcdata-`, and those that it may use. Cargo itself forbids only a cycle.
const LAYERS: [(&str, &str); 12] = [
    ("problem", ""),
    ("wire", ""),
    ("ibe", ""),
    ("gate", "problem wire ibe"),
    ("trace", "wire"),
    ("store", "problem wire"),
    ("transport", "wire gate trace"),
    ("client", "problem wire gate trace transport"),
    ("steering", "problem wire transport client"),
    ("lab", "wire gate trace transport client steering"),
    ("desk", "problem wire trace transport client steering store"),
    ("api", "transport desk ui"),
];

fn short(name: &str) -> &str {
    name.trim_start_matches("mcdata-")
}

fn may_use(user: &str, used: &str) -> bool {
    let layer = LAYERS.iter().find(|(name, _)| *name == short(user));
    layer.is_none_or(|(_, below)| below.split(' ').any(|name| name == short(used)))
}

pub(super) fn faults(crates: &[Crate]) -> impl Iterator<Item = String> {
    crates.iter().filter(|it| it.source.is_none()).flat_map(|user| {
        let own = user.dependencies.iter().filter(|it| it.path.is_some() && it.kind.is_none());
        own.filter(|used| !may_use(&user.name, &used.name))
            .map(|used| format!("{} may not depend on {}", user.name, used.name))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_desk_may_use_the_store_and_only_the_programs_know_of_the_lab() {
        assert!(may_use("mcdata-desk", "mcdata-store") && may_use("mcdata", "mcdata-lab"));
        assert!(!may_use("mcdata-desk", "mcdata-lab") && !may_use("mcdata-client", "mcdata-store"));
    }
}
