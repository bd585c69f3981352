//! libFuzzer's entry. `MCDATA_FUZZ` names the target, so that one build serves them all.

#![no_main]

use std::sync::LazyLock;

use mcdata_fuzz::{TARGETS, Target};

static TARGET: LazyLock<Option<Target>> = LazyLock::new(|| {
    let wanted = std::env::var("MCDATA_FUZZ").ok()?;
    TARGETS.into_iter().find_map(|(name, target)| (name == wanted).then_some(target))
});

libfuzzer_sys::fuzz_target!(|octets: &[u8]| {
    assert!(TARGET.map(|target| target(octets)).is_some(), "MCDATA_FUZZ names no target");
});
