//! The manual's commands, run by bash as they stand; and the completions and man pages, read by bash and groff.
//!
//! Each `sh` block is run. The few commands that need root and an installer stand in `text` blocks: see `packaging/trials`.

use std::{
    env, fs,
    path::Path,
    process::{Command, Output},
};

use crate::{bench::Bench, ports::spare_port};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

const READER: &str = concat!(include_str!("../../../../packaging/trials/jobs.sh"), include_str!("reader.sh"));
const SAMPLE_NETWORK: &str = include_str!("../../../../assets/lab/network.toml");
/// The manual gives Kamailio this port, which may be taken here.
const CORE_PORT: &str = "5071";
const LAB: &str = "mcdata lab --dir lab &";
/// What a page takes for granted: a desk on the sample network, with a file sent.
const DESK: &str = "
mkdir -p .local/share/mcdata-console && cp lab/profiles/duty.toml .local/share/mcdata-console/profile.toml
mcdata send-file --group sip:command@lab.example 'site plan.pdf' --wait 60";

fn bash(bench: &Bench, script: &str) -> Output {
    let programs = Path::new(env!("CARGO_BIN_EXE_mcdata")).parent().unwrap();
    let mut command = bench.under(&["bash", "-c", script], &bench.command(&[]));
    command.env("PATH", format!("{}:{}", programs.display(), env::var("PATH").unwrap()));
    command.env("HOME", bench.folder.path()).env_remove("XDG_DATA_HOME").output().unwrap()
}

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|it| it.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

fn as_script(commands: &str) -> String {
    let lines = commands.lines().filter(|line| !line.starts_with("cargo "));
    let lines = lines.map(|line| line.split("  #").next().unwrap().trim_end().replace("target/release/", ""));
    lines
        .map(|line| {
            line.strip_suffix('&').map_or(format!("{line}\n"), |it| format!("{it} >started &\nstarted\n"))
        })
        .collect()
}

/// A block that starts a lab starts afresh. Any other goes on from the one before.
fn examples(page: &str) -> Vec<String> {
    let blocks = blocks(page, "sh");
    let examples = blocks.chunk_by(|_, next| !next.contains("mcdata lab ")).map(<[_]>::concat);
    examples.filter(|commands| commands.contains("mcdata ")).collect()
}

/// In a new folder, which has the files that the page shows or speaks of.
fn follow(page: &str, commands: &str) -> Output {
    let (bench, port) = (Bench::without_lab(), spare_port().to_string());
    ["README.md", "site plan.pdf"].iter().for_each(|name| bench.write(name, "A simulation"));
    blocks(page, "scenario").first().into_iter().for_each(|steps| bench.write("radio.scenario", steps));
    if let Some(keys) = blocks(page, "toml").first() {
        bench.write("network.toml", &format!("{SAMPLE_NETWORK}\n{}", keys.replace(CORE_PORT, &port)));
    }
    let granted = if commands.contains("mcdata lab ") { String::new() } else { format!("{LAB}{DESK}\n") };
    bash(&bench, &format!("{READER}CORE_PORT={port}\nset -x\n{}", as_script(&(granted + commands))))
}

#[test]
fn every_command_in_the_manual_succeeds() {
    let folders = ["", "docs", "docs/guides"].map(|name| fs::read_dir(Path::new(ROOT).join(name)).unwrap());
    let pages = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut examples_run = 0;
    for path in pages.filter(|path| path.extension().is_some_and(|it| it == "md")) {
        let page = fs::read_to_string(&path).unwrap();
        assert!(!blocks(&page, "text").concat().contains("mcdata "), "{} hides a command", path.display());
        for commands in examples(&page) {
            let output = follow(&page, &commands);
            let [printed, said] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
            assert!(output.status.success(), "{}\n{printed}\n{said}", path.display());
            examples_run += 1;
        }
    }
    assert!(examples_run >= 13, "{examples_run}");
}

#[test]
fn the_reference_names_every_command() {
    let reference = fs::read_to_string(Path::new(ROOT).join("docs/command-line.md")).unwrap();
    let help = Bench::without_lab().stdout(&["--help"]);
    let lines =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<_> = lines
        .filter_map(|line| line[2..].split(' ').next())
        .filter(|it| !["", "help"].contains(it))
        .collect();
    assert!(names.contains(&"send-file"));
    for name in names {
        assert!([' ', '`'].iter().any(|end| reference.contains(&format!("`{name}{end}"))), "{name}");
    }
}

#[test]
fn bash_completes_a_command_and_groff_sets_its_page() {
    let bench = Bench::without_lab();
    let script = r#"source <(mcdata completions bash); COMP_WORDS=(mcdata send-f) COMP_CWORD=1
                    _mcdata mcdata send-f mcdata; echo "${COMPREPLY[@]}""#;
    assert_eq!(bash(&bench, script).stdout, b"send-file\n");
    assert_eq!(bench.run_bare(&["completions", "csh"]).0, 2);

    bench.stdout(&["man-pages", "man"]);
    let page = bench.folder.path().join("man/mcdata-send-file.1");
    let set = Command::new("groff").args(["-man", "-Tascii", "-P-cbou"]).arg(page).output().unwrap();
    assert!(String::from_utf8_lossy(&set.stdout).contains("--mandatory"), "{set:?}");
    assert_eq!(bench.run_bare(&["man-pages", "man/mcdata.1"]).0, 2);
}
