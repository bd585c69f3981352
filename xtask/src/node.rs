//! A Node.js that is new enough for the screens' tools.

use std::fs;

use anyhow::{Result, ensure};

use crate::shell::{self, Shell};

const OLDEST: (u32, u32) = (20, 19);

fn is_new_enough(shell: &Shell) -> bool {
    let version = shell.read("node --version").unwrap_or_default();
    let mut numbers = version.trim_start_matches('v').split('.').map(|number| number.parse().unwrap_or(0));
    numbers.next().zip(numbers.next()).is_some_and(|found| found >= OLDEST)
}

/// Debian and Ubuntu ship older ones, but any npm can fetch a newer one for this project alone.
pub(crate) fn provide(shell: &mut Shell) -> Result<()> {
    if is_new_enough(shell) {
        return Ok(());
    }
    let folder = shell.target().join("node");
    let mut install = shell.command("npm install --no-save node@22 npm@10 --prefix")?;
    shell.prefer(folder.join("node_modules/.bin"))?;
    if !is_new_enough(shell) {
        println!(
            "This machine's Node.js is older than {}.{}. Fetching Node.js 22 into {}.",
            OLDEST.0,
            OLDEST.1,
            folder.display()
        );
        fs::create_dir_all(&folder)?;
        shell::run(install.arg(&folder))?;
        ensure!(is_new_enough(shell), "that did not give a newer Node.js; install Node.js 22 or later");
    }
    Ok(())
}
