//! Opens a checkup's sign-in page in the user's own browser.

use std::{env, process::Command, sync::Arc};

use mcdata_desk::{Code, Console, Event, Problem};
use tauri::async_runtime;

pub(crate) fn start(console: Arc<Console>) {
    let mut events = console.subscribe();
    async_runtime::spawn(async move {
        let mut opened = None;
        while let Some(event) = events.next().await {
            if matches!(event, Event::SessionChanged | Event::Missed) && console.sign_in_url() != opened {
                opened = console.sign_in_url();
                // The screen shows the address too, for a desktop with no browser.
                _ = open(&console).await;
            }
        }
    });
}

pub(crate) async fn open(console: &Console) -> Result<(), Problem> {
    let Some(url) = console.sign_in_url() else { return Ok(()) };
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    let launch = move || match env::var_os("BROWSER").filter(|program| !program.is_empty()) {
        Some(program) => Command::new(program).arg(url).spawn().is_ok(),
        None => tauri_plugin_opener::open_url(url, None::<&str>).is_ok(),
    };
    let sentence = "No browser could be opened. Copy the address into one on this machine.";
    let problem = || Problem::new(Code::CannotOpen, sentence);
    async_runtime::spawn_blocking(launch).await.unwrap_or(false).then_some(()).ok_or_else(problem)
}
