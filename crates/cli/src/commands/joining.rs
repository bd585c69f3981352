//! `join`, `doctor`, `sign-in`, `log-off` and `profiles`.

use std::{
    env,
    io::{self, IsTerminal},
    process::{Command, Stdio},
    sync::Mutex,
};

use console::{Key, Term};
use mcdata_desk::{Browser, Checkup, Code, Desk, Events, Problem, Profile, ProfileLoader};
use serde_json::json;

use super::signed_in::{interrupted, open_desk};
use crate::{
    arguments::{Join, Options},
    exit::{Ended, Exit, Failure},
    interrupt::{Interrupt, close_desk},
    output::{Output, checkup_words},
};

pub(crate) async fn join(arguments: Join, options: &Options, output: &mut Output) -> Ended {
    if options.profile.is_some() {
        let sentence = "`join` makes a profile, and takes no --profile. To use one, run `mcdata sign-in`.";
        return Err(Problem::new(Code::Usage, sentence).into());
    }
    let home = options.home()?;
    let (name, draft) = home.place_for(&arguments.into(), options.name.clone())?;
    let loader = options.entrance_of(draft.clone(), &home.folder(name.as_deref())?);
    let browser = if options.sign_in { Browser::Always } else { Browser::IfNeeded };
    let ended = check(loader, browser, || home.save_draft(name.as_deref(), &draft), options, output).await;
    if let Some(name) = name.filter(|name| home.profile(Some(name)).is_ok_and(|saved| saved.is_some())) {
        output.note(&format!("The profile is saved as {name}. Choose it with --use {name:?}."));
    }
    Ok(exit_of(&ended?, output))
}

/// A script is not left waiting for a browser, unless it asks for one.
pub(crate) async fn doctor(saves: bool, options: &Options, output: &mut Output) -> Ended {
    let browser = match (options.sign_in, is_attended()) {
        (true, _) => Browser::Always,
        (false, true) => Browser::IfNeeded,
        (false, false) => Browser::Never,
    };
    let checkup = check(options.loader()?, browser, || Ok(()), options, output).await?;
    let Some(habit) = checkup.habit.filter(|_| saves || agrees("Save that in the profile? [y/N] ")) else {
        return Ok(exit_of(&checkup, output));
    };
    let path =
        options.profile.clone().map_or_else(|| options.home()?.profile_path(options.name.as_deref()), Ok)?;
    habit.save_in(&path)?;
    let words = format!("\nSaved `{habit} = true` in {}\n", path.display());
    output.either(&json!({ "event": "habit-saved", "habit": habit, "path": path }), &words)?;
    Ok(exit_of(&check(options.loader()?, Browser::Never, || Ok(()), options, output).await?, output))
}

fn agrees(question: &str) -> bool {
    let terminal = Term::stderr();
    is_attended()
        && terminal.write_str(question).is_ok()
        && matches!(terminal.read_key_raw(), Ok(Key::Char('y' | 'Y'))) & terminal.write_line("").is_ok()
}

fn exit_of(checkup: &Checkup, output: &Output) -> Exit {
    if checkup.habit.is_some() {
        output.note("To save that in the profile, run `mcdata doctor --save`.");
    }
    if checkup.failure().is_some() { Exit::Refused } else { Exit::Done }
}

pub(crate) async fn sign_in(options: &Options, output: &mut Output) -> Ended {
    Ok(exit_of(&check(options.loader()?, Browser::Always, || Ok(()), options, output).await?, output))
}

/// What `--sign-in` does before any other command.
pub(crate) async fn sign_in_first(options: &Options, output: &Output) -> Result<(), Failure> {
    let loader = options.loader()?;
    if loader.draft.token.is_some() {
        return Ok(());
    }
    loader.sign_in(|url| show_page(url, output)).await.map_err(Failure::refused)
}

pub(crate) async fn log_off(options: &Options, output: &mut Output) -> Ended {
    let loader = options.loader()?;
    let user = loader.user();
    loader.log_off().await;
    let saved = match options.profile {
        None => options.home()?.forget_secrets(options.name.as_deref())?,
        Some(_) => None,
    };
    if saved.as_ref().unwrap_or(&loader.draft).has_secrets() {
        output.warning("The profile's file has a token or a password of its own, which stays there.");
    }
    let words =
        user.as_ref().map_or("Nobody was signed in.".to_owned(), |user| format!("{user} is logged off."));
    output.either(&json!({ "event": "logged-off", "user": user }), &words)?;
    Ok(Exit::Done)
}

pub(crate) fn profiles(options: &Options, output: &Output) -> Ended {
    let profiles = options.home()?.profiles(None);
    if profiles.is_empty() {
        output.note("No profile is saved. `mcdata join ADDRESS` makes one.");
    }
    for profile in profiles {
        output.warn_of(&profile.problem);
        let user = profile.user.as_ref().map_or("nobody is signed in", |user| user.as_str());
        let name = profile.name.as_deref().unwrap_or("(without --use)");
        let network = if profile.network.is_empty() { "unreadable" } else { &profile.network };
        let event = json!({ "event": "profile", "name": profile.name, "network": profile.network, "user": profile.user });
        output.either(&event, &format!("{name:<24} {network}, {user}"))?;
    }
    Ok(Exit::Done)
}

fn is_attended() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// The address is printed too, for a machine on which no browser opens.
fn show_page(url: &str, output: &Output) {
    output.note("Sign in at this page, in a browser on this machine:");
    _ = output.either(&json!({ "event": "sign-in", "url": url }), url);
    open_browser(url);
}

pub(super) fn open_browser(url: &str) {
    _ = match env::var_os("BROWSER").filter(|program| !program.is_empty()) {
        Some(program) => {
            Command::new(program).arg(url).stdin(Stdio::null()).stdout(Stdio::null()).spawn().map(drop)
        }
        None => open::that_detached(url),
    };
}

/// `save` is called once the sign-in has passed.
async fn check(
    mut loader: ProfileLoader,
    mut browser: Browser,
    save: impl Fn() -> Result<(), Problem>,
    options: &Options,
    output: &Output,
) -> Result<Checkup, Failure> {
    let checkup = loop {
        let checkup = Box::pin(check_once(&loader, browser, &save, options, output)).await?;
        let wants_password =
            |problem: &&Problem| matches!(problem.code, Code::PasswordNeeded | Code::WrongPassword);
        match checkup.failure().filter(wants_password).and_then(|problem| ask_for_password(problem, output)) {
            Some(password) => (loader, browser) = (loader.with_sip_password(Some(password)), Browser::Never),
            None => break checkup,
        }
    };
    for report in &checkup.steps {
        let event = json!({ "event": "step", "step": report.step, "state": report.state, "detail": report.detail, "problem": report.problem });
        output.either(&event, &checkup_words::step(report))?;
    }
    Ok(checkup)
}

async fn check_once(
    loader: &ProfileLoader,
    browser: Browser,
    save: &impl Fn() -> Result<(), Problem>,
    options: &Options,
    output: &Output,
) -> Result<Checkup, Failure> {
    let shown = Mutex::new(None);
    let desk = tokio::sync::Mutex::new(None::<Desk>);
    let tell = |checkup: &Checkup| {
        if let (Some(url), Ok(mut shown)) = (&checkup.sign_in_url, shown.lock())
            && shown.replace(url.clone()).as_ref() != Some(url)
        {
            show_page(url, output);
        }
    };
    let open = async |profile: Profile| {
        let mut desk = desk.lock().await;
        *desk = None;
        close_desk().await;
        save()?;
        let opened = open_desk(profile, loader.folder(), Events::default(), options, output).await?;
        Ok(desk.insert(opened).clone())
    };
    let mut interrupt = Interrupt::catch()?;
    let ended = tokio::select! {
        checkup = loader.check(browser, &tell, open) => Ok(checkup),
        () = interrupt.received() => Err(interrupted()),
    };
    if let Some(desk) = desk.into_inner() {
        close_desk().await;
        let alarms = desk.emergencies().alarms;
        let unseen = alarms.iter().filter(|it| it.user.is_some() && it.rings()).count();
        if unseen > 0 {
            output.warning(&format!("Alarms are not acknowledged: {unseen}. See `mcdata alert list`."));
        }
    }
    ended
}

fn ask_for_password(problem: &Problem, output: &Output) -> Option<String> {
    if !is_attended() {
        return None;
    }
    output.note(&problem.message);
    let terminal = Term::stderr();
    terminal.write_str("SIP password, or nothing to stop: ").ok()?;
    // Key by key, so that Ctrl-C ends the question and leaves the terminal as it was.
    let mut password = String::new();
    loop {
        match terminal.read_key_raw().unwrap_or(Key::CtrlC) {
            Key::Char(key) => password.push(key),
            Key::Backspace => _ = password.pop(),
            Key::Enter => break,
            Key::CtrlC => {
                password.clear();
                break;
            }
            _ => {}
        }
    }
    _ = terminal.write_line("");
    Some(password).filter(|password| !password.is_empty())
}
