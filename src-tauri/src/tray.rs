//! The tray icon, whose shape, colour and words all show how things stand.

use std::panic::{AssertUnwindSafe, catch_unwind};

use mcdata_desk::{Code, Console, LinkState, Priority, Problem};
use tauri::{
    AppHandle,
    image::Image,
    menu::{Menu, MenuItem},
    tray::{TrayIcon, TrayIconBuilder},
};

use crate::{windows, words::Words};

const RAISE: &str = "raise";
const SIDE: u32 = 64;
const RED: [u8; 3] = [0xE0, 0x24, 0x24];
const AMBER: [u8; 3] = [0xF0, 0xA0, 0x20];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Condition {
    Quiet,
    NotConnected,
    ImminentPeril,
    Emergency,
}

impl Condition {
    pub(crate) fn of(console: &Console) -> Self {
        let Ok(desk) = console.desk() else { return Self::NotConnected };
        match desk.gravest() {
            Priority::Emergency => Self::Emergency,
            Priority::ImminentPeril => Self::ImminentPeril,
            Priority::Normal if desk.link().state == LinkState::Up => Self::Quiet,
            Priority::Normal => Self::NotConnected,
        }
    }

    fn words(self, words: Words) -> String {
        words.get(match self {
            Self::Quiet => "tray-quiet",
            Self::NotConnected => "tray-not-connected",
            Self::ImminentPeril => "tray-imminent-peril",
            Self::Emergency => "tray-emergency",
        })
    }

    /// A triangle, a diamond, or a ring with a bar. When all is quiet there is none: the program's own icon shows.
    fn icon(self) -> Option<Image<'static>> {
        let (colour, covers): (_, fn(f32, f32) -> bool) = match self {
            Self::Quiet => return None,
            Self::NotConnected => {
                (AMBER, |x, y| x.hypot(y) < 0.92 && (x.hypot(y) > 0.66 || (x + y).abs() < 0.18))
            }
            Self::ImminentPeril => (AMBER, |x, y| x.abs() + y.abs() < 0.98),
            Self::Emergency => (RED, |x, y| y < 0.85 && x.abs() * 1.8 < y + 0.9),
        };
        let [red, green, blue] = colour;
        let unit = |pixel: u32| (pixel as f32 + 0.5) / SIDE as f32 * 2.0 - 1.0;
        let pixel =
            |at| [red, green, blue, if covers(unit(at % SIDE), unit(at / SIDE)) { u8::MAX } else { 0 }];
        Some(Image::new_owned((0..SIDE * SIDE).flat_map(pixel).collect(), SIDE, SIDE))
    }
}

pub(crate) struct Tray {
    icon: TrayIcon,
    /// Linux shows no tooltip, so the words are in the menu too.
    heading: MenuItem<tauri::Wry>,
    raise: MenuItem<tauri::Wry>,
}

impl Tray {
    pub(crate) fn new(app: &AppHandle) -> Result<Self, Problem> {
        let build = || {
            let heading = MenuItem::new(app, "", false, None::<&str>)?;
            let raise = MenuItem::with_id(app, RAISE, "", true, None::<&str>)?;
            let builder = TrayIconBuilder::new().menu(&Menu::with_items(app, &[&heading, &raise])?);
            let builder = builder.on_menu_event(|app, event| {
                if event.id() == RAISE {
                    windows::raise_main(app)
                }
            });
            tauri::Result::Ok(Self { icon: builder.build(app)?, heading, raise })
        };
        // On Linux the tray's library is loaded only now, and its absence is a panic.
        let sentence = "This desktop shows no tray icon. On Linux, install libayatana-appindicator.";
        let missing = || Problem::new(Code::NoTray, sentence);
        catch_unwind(AssertUnwindSafe(build)).ok().and_then(Result::ok).ok_or_else(missing)
    }

    pub(crate) fn show(&self, condition: Condition, words: Words) -> tauri::Result<()> {
        self.icon
            .set_icon(condition.icon().or_else(|| self.icon.app_handle().default_window_icon().cloned()))?;
        self.icon.set_tooltip(Some(format!("MCData Console: {}", condition.words(words))))?;
        self.raise.set_text(words.get("tray-show"))?;
        self.heading.set_text(condition.words(words))
    }
}

/// Says so for as long as nothing on the desktop shows tray icons. At login, the panel may start after the console.
#[cfg(target_os = "linux")]
pub(crate) fn watch_for_host(console: std::sync::Arc<Console>) {
    use webkit2gtk::gio::{BusType, Cancellable, DBusProxy, DBusProxyFlags, prelude::DBusProxyExt};

    const HOST: &str = "org.kde.StatusNotifierWatcher";
    let watch = move |proxy: Result<DBusProxy, _>| {
        let Ok(proxy) = proxy else {
            let sentence = "There is no D-Bus session, which notifications, the tray icon and the keyring need. \
                Start the console from a desktop, or with dbus-run-session.";
            return console.notices.add(Problem::new(Code::NoSessionBus, sentence));
        };
        // GLib would end the program if the bus went away.
        proxy.connection().set_exit_on_close(false);
        let look = move |proxy: &DBusProxy| {
            if proxy.name_owner().is_some() || has_x11_tray() == Some(true) {
                console.notices.withdraw(Code::NoTray);
            } else {
                let sentence =
                    "This desktop shows no tray icon. On GNOME, turn on the AppIndicator extension.";
                console.notices.add(Problem::new(Code::NoTray, sentence));
            }
        };
        look(&proxy);
        proxy.connect_g_name_owner_notify(look);
        // It watches for as long as it lives.
        std::mem::forget(proxy);
    };
    // Not `bus_watch_name`, whose binding aborts the program when there is no bus.
    let flags = DBusProxyFlags::DO_NOT_AUTO_START
        | DBusProxyFlags::DO_NOT_LOAD_PROPERTIES
        | DBusProxyFlags::DO_NOT_CONNECT_SIGNALS;
    DBusProxy::for_bus(BusType::Session, flags, None, HOST, "/", HOST, Cancellable::NONE, watch);
}

/// The older kind, to which the tray's library falls back.
#[cfg(target_os = "linux")]
fn has_x11_tray() -> Option<bool> {
    use x11rb::protocol::xproto::ConnectionExt;

    let (display, screen) = x11rb::connect(None).ok()?;
    let name =
        display.intern_atom(false, format!("_NET_SYSTEM_TRAY_S{screen}").as_bytes()).ok()?.reply().ok()?;
    Some(display.get_selection_owner(name.atom).ok()?.reply().ok()?.owner != x11rb::NONE)
}
