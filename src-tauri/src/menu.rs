//! The menu bar of macOS, without which its usual shortcuts do nothing. It is compiled on every system.

use mcdata_desk::Language;
use tauri::{
    AppHandle, Wry,
    menu::{Menu, MenuEvent, MenuItem, SubmenuBuilder, WINDOW_SUBMENU_ID},
};

use crate::{
    windows::{self, Side},
    words::Words,
};

const QUIT: &str = "quit";
const SIDES: [(Side, &str); 2] = [(Side::History, "CmdOrCtrl+Shift+Y"), (Side::Map, "CmdOrCtrl+Shift+M")];

pub(crate) fn build(app: &AppHandle, language: Language) -> tauri::Result<Menu<Wry>> {
    let words = Words(language);
    let word = |name: &str| words.get(&format!("menu-{name}"));
    let item = |id, shortcut| MenuItem::with_id(app, id, word(id), true, Some(shortcut));
    let program = SubmenuBuilder::new(app, "MCData Console")
        .about_with_text(word("about"), Some(Default::default()))
        .separator()
        .hide_with_text(word("hide"))
        .hide_others_with_text(word("hide-others"))
        .separator()
        // The system's own would not ask first.
        .item(&item(QUIT, "CmdOrCtrl+Q")?);
    let edit = SubmenuBuilder::new(app, word("edit"))
        .undo_with_text(word("undo"))
        .redo_with_text(word("redo"))
        .separator()
        .cut_with_text(word("cut"))
        .copy_with_text(word("copy"))
        .paste_with_text(word("paste"))
        .select_all_with_text(word("select-all"));
    let mut window = SubmenuBuilder::with_id(app, WINDOW_SUBMENU_ID, word("window"))
        .minimize_with_text(word("minimise"))
        .fullscreen_with_text(word("full-screen"))
        .close_window_with_text(word("close"))
        .separator();
    for (side, shortcut) in SIDES {
        window = window.item(&item(side.label(), shortcut)?);
    }
    Menu::with_items(app, &[&program.build()?, &edit.build()?, &window.build()?])
}

pub(crate) fn choose(app: &AppHandle, event: MenuEvent) {
    if event.id() == QUIT {
        windows::quit(app);
    } else if let Some((side, _)) = SIDES.into_iter().find(|(side, _)| event.id() == side.label())
        && let Err(error) = windows::open_side(app, side)
    {
        tracing::warn!(%error, "a second window did not open");
    }
}
