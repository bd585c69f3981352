//! The .deb and the .rpm. Each system's own tool reads the dependencies off the programs.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result};

use super::{VERSION, Work, copy, copy_folder};
use crate::shell;

const PROGRAMS: [&str; 2] = ["mcdata", "mcdata-console"];
/// From the project's root, and to under `/usr/share`.
const FILES: [(&str, &str); 6] = [
    ("packaging/linux/mcdata-console.desktop", "applications/mcdata-console.desktop"),
    ("packaging/linux/mcdata-console.1", "man/man1/mcdata-console.1"),
    ("assets/icon.svg", "icons/hicolor/scalable/apps/mcdata-console.svg"),
    ("src-tauri/icons/32x32.png", "icons/hicolor/32x32/apps/mcdata-console.png"),
    ("src-tauri/icons/128x128.png", "icons/hicolor/128x128/apps/mcdata-console.png"),
    ("src-tauri/icons/icon.png", "icons/hicolor/512x512/apps/mcdata-console.png"),
];

/// Lays out the files as they are installed. Debian and Fedora differ in where zsh looks.
fn stage(work: &Work<'_>, name: &str, zsh: &str) -> Result<PathBuf> {
    let (built, root) = (work.build_for_this_system()?, work.scratch.join(name));
    let (share, mcdata) = (root.join("usr/share"), root.join("usr/bin/mcdata"));
    PROGRAMS.iter().try_for_each(|name| copy(&built.join(name), &root.join("usr/bin").join(name)))?;
    FILES.iter().try_for_each(|(from, to)| copy(&work.shell.root().join(from), &share.join(to)))?;
    copy_folder(&work.papers, &share.join("doc/mcdata-console"))?;
    fs::create_dir_all(root.join("etc/mcdata-console"))?;

    let run_mcdata = |line: &str| {
        let mut command = Command::new(&mcdata);
        command.args(line.split(' ')).current_dir(&share);
        command
    };
    for (shell, folder, name) in [
        ("bash", "bash-completion/completions", "mcdata"),
        ("fish", "fish/vendor_completions.d", "mcdata.fish"),
        ("zsh", zsh, "_mcdata"),
    ] {
        fs::create_dir_all(share.join(folder))?;
        let file = fs::File::create(share.join(folder).join(name))?;
        shell::run(run_mcdata(&format!("completions {shell}")).stdout(file))?;
    }
    shell::run(&mut run_mcdata("man-pages man/man1"))?;
    shell::run(work.shell.command("gzip -9nr")?.arg(share.join("man")))?;
    // Whatever the builder's umask is.
    shell::run(work.shell.command("chmod -R u=rwX,go=rX")?.arg(&root))?;
    Ok(root)
}

fn debian_dependencies(work: &Work<'_>, root: &Path) -> Result<String> {
    // The tool insists on a source package around it.
    fs::create_dir_all(work.scratch.join("debian"))?;
    fs::write(work.scratch.join("debian/control"), "")?;
    let mut command = work.shell.command("dpkg-shlibdeps -O")?;
    command.args(PROGRAMS.map(|name| root.join("usr/bin").join(name))).current_dir(&work.scratch);
    let list = shell::read(&mut command)?;
    Ok(list.trim().strip_prefix("shlibs:Depends=").context("dpkg-shlibdeps named no library")?.to_owned())
}

pub(super) fn deb(work: &Work<'_>) -> Result<()> {
    let (shell, root) = (work.shell, stage(work, "deb", "zsh/vendor-completions")?);
    let size = shell::read(shell.command("du -sk")?.arg(&root))?;
    let control = fs::read_to_string(work.template("linux/control"))?
        .replace("@VERSION@", VERSION)
        .replace("@ARCHITECTURE@", shell.read("dpkg --print-architecture")?.trim())
        .replace("@SIZE@", size.split('\t').next().unwrap_or_default())
        .replace("@LIBRARIES@", &debian_dependencies(work, &root)?);
    shell::run(shell.command("mkdir -m 755")?.arg(root.join("DEBIAN")))?;
    fs::write(root.join("DEBIAN/control"), control)?;
    shell::run(shell.command("dpkg-deb --root-owner-group -Zxz --build")?.arg(&root).arg(&work.output))
}

pub(super) fn rpm(work: &Work<'_>) -> Result<()> {
    let root = stage(work, "rpm", "zsh/site-functions")?;
    let mut command = work.shell.command("rpmbuild -bb --quiet")?;
    for (name, path) in
        [("staged", &root), ("_topdir", &work.scratch.join("rpmbuild")), ("_rpmdir", &work.output)]
    {
        command.arg(format!("--define={name} {}", path.display()));
    }
    command.arg(format!("--define=our_version {VERSION}"));
    shell::run(command.arg(work.template("linux/mcdata-console.spec")))
}
