//! Builds the screens with npm, so that `cargo build` alone gives a whole program.
//!
//! `MCDATA_UI_DIST` names a folder of screens that are built already. A debug build reads them from there
//! each time, so that `npm run build` shows a change with no recompiling.
#![allow(clippy::disallowed_methods, reason = "it runs no desk")]

use std::{
    env,
    error::Error,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

const SOURCES: [&str; 8] = [
    "src",
    "index.html",
    "package-lock.json",
    "svelte.config.js",
    "vite.config.ts",
    "../assets/icon.svg",
    "../assets/sounds.json",
    "../assets/words",
];
/// npm writes this when it has installed everything.
const INSTALLED: &str = "node_modules/.package-lock.json";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=MCDATA_UI_DIST");
    let dist = match env::var_os("MCDATA_UI_DIST") {
        Some(ready_made) => ready_made.into(),
        None => build(PathBuf::from(env::var("OUT_DIR")?).join("dist"))?,
    };
    println!("cargo::rustc-env=MCDATA_SCREENS={}", dist.display());
    Ok(())
}

fn build(dist: PathBuf) -> Result<PathBuf, Box<dyn Error>> {
    SOURCES.iter().for_each(|source| println!("cargo::rerun-if-changed={source}"));
    fs::create_dir_all(&dist)?;
    match which::which("npm").ok().filter(|npm| install(npm)) {
        Some(npm) => {
            let built = Command::new(npm)
                .args(["run", "build", "--", "--emptyOutDir", "--outDir"])
                .arg(&dist)
                .status()?;
            built.success().then_some(dist).ok_or("the screens did not build".into())
        }
        None if env::var("PROFILE")? == "release" => {
            Err("npm is missing or failed, so there are no screens".into())
        }
        // For development, the rest of the command line is still worth having.
        // Naming a missing file makes the next build try again.
        None => {
            println!(
                "cargo::warning=npm is missing or failed, so this build has no window and no `mcdata serve`"
            );
            println!("cargo::rerun-if-changed={}", dist.join("index.html").display());
            Ok(dist)
        }
    }
}

fn install(npm: &Path) -> bool {
    let modified = |path| fs::metadata(path).and_then(|metadata| metadata.modified()).ok();
    modified(INSTALLED) >= modified("package-lock.json")
        || Command::new(npm).args(["ci", "--include=dev"]).status().is_ok_and(|status| status.success())
}
