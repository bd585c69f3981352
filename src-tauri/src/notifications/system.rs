//! How each system has to be given a notification. The choices are plain functions, so that any system tests them all.

use std::env;

use notify_rust::{Notification, Timeout};

use super::Note;
use crate::words::Words;

const IDENTIFIER: &str = "org.mcdata.console";
const POWERSHELL: &str = r"{1AC14E77-02E7-4E5D-B744-2EB1AE5198B7}\WindowsPowerShell\v1.0\powershell.exe";
/// With the window in front, an alarm's notification may cover its Acknowledge button.
const OVER_THE_STRIP: Timeout = Timeout::Milliseconds(2000);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum System {
    Freedesktop,
    Windows,
    MacOs,
}

impl System {
    pub(super) const THIS: Self = match (cfg!(windows), cfg!(target_os = "macos")) {
        (true, _) => Self::Windows,
        (_, true) => Self::MacOs,
        _ => Self::Freedesktop,
    };

    /// GNOME takes a notification down when its handle is dropped. On macOS, only dropping the handle sends it.
    pub(super) fn handles_kept(self) -> usize {
        if self == Self::Freedesktop { 64 } else { 0 }
    }

    /// Windows drops the notifications of an ID that no installer has registered.
    fn sender(self, is_installed: bool) -> &'static str {
        if self == Self::Windows && !is_installed { POWERSHELL } else { IDENTIFIER }
    }

    pub(super) fn notification(self, note: &Note, is_in_front: bool, words: Words) -> Notification {
        let body = match self {
            // There, the body is markup.
            Self::Freedesktop => note.body.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"),
            Self::Windows | Self::MacOs => note.body.clone(),
        };
        let mut notification = Notification::new();
        notification.appname("MCData Console").summary(&note.title).body(&body);
        #[cfg(windows)]
        notification.app_id(sender());
        if !note.alarms.is_empty() {
            notification.timeout(if is_in_front { OVER_THE_STRIP } else { Timeout::Never });
            #[cfg(not(target_os = "macos"))]
            notification.urgency(notify_rust::Urgency::Critical);
            // A critical toast is a reminder, which stays only if it has a button.
            if self == Self::Windows && !is_in_front {
                notification.action("dismiss", &words.get("note-dismiss"));
            }
        }
        notification
    }

    pub(super) fn advice_when_off(self) -> &'static str {
        match self {
            Self::Freedesktop => {
                "This desktop shows no notifications. Keep the window in view, or start a notification service."
            }
            Self::Windows | Self::MacOs => {
                "This desktop shows no notifications. Keep the window in view, or turn them on in the system's settings."
            }
        }
    }
}

/// The ID that notifications are sent under.
#[cfg_attr(target_os = "linux", expect(dead_code))]
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn sender() -> &'static str {
    System::THIS
        .sender(env::current_exe().is_ok_and(|program| program.with_file_name("uninstall.exe").exists()))
}

/// Otherwise the first notification opens a chooser that asks "Where is use_default?". If macOS does not know the
/// ID, as outside an app bundle, this fails and they come as Terminal's.
#[cfg(target_os = "macos")]
pub(super) fn name_the_sender() {
    _ = notify_rust::set_application(sender());
}

#[cfg(target_os = "linux")]
pub(super) fn are_off() -> bool {
    notify_rust::get_server_information().is_err()
}

/// Windows takes a toast without complaint when they are switched off. It has no setting for a sender that is new.
#[cfg(windows)]
pub(super) fn are_off() -> bool {
    use ::windows::UI::Notifications::{NotificationSetting, ToastNotificationManager};

    ToastNotificationManager::CreateToastNotifierWithId(&::windows::core::HSTRING::from(sender()))
        .and_then(|notifier| notifier.Setting())
        .is_ok_and(|setting| setting != NotificationSetting::Enabled)
}

/// The interface that notify-rust uses on macOS does not tell.
#[cfg(not(any(target_os = "linux", windows)))]
pub(super) fn are_off() -> bool {
    false
}

#[cfg(test)]
mod tests {
    use mcdata_desk::{AlarmId, Language};

    use super::{System::*, *};

    fn alarm_on(system: System, is_in_front: bool) -> Notification {
        let note = Note::new("EMERGENCY", "Alert", vec![AlarmId::random()]);
        system.notification(&note, is_in_front, Words(Language::En))
    }

    #[test]
    fn the_networks_text_is_neither_markup_nor_control() {
        let note = Note::new("Engine 1", "<a href='x'>A & B</a>\x1b", Vec::new());
        let body = |system: System| system.notification(&note, false, Words(Language::En)).body;
        assert_eq!(body(Freedesktop), r"&lt;a href='x'&gt;A &amp; B&lt;/a&gt;\u{1b}");
        assert_eq!([body(Windows), body(MacOs)], [r"<a href='x'>A & B</a>\u{1b}"; 2]);
    }

    #[test]
    fn an_alarm_stays_unless_it_would_cover_the_window() {
        assert_eq!(alarm_on(Freedesktop, false).timeout, Timeout::Never);
        assert_eq!(alarm_on(Freedesktop, true).timeout, OVER_THE_STRIP);
        assert_eq!(alarm_on(Windows, false).actions, ["dismiss", "Dismiss"]);
        assert!(alarm_on(Windows, true).actions.is_empty());
    }

    #[test]
    fn no_handle_is_kept_where_dropping_it_sends_the_notification() {
        assert_eq!(MacOs.handles_kept(), 0);
        assert!(Freedesktop.handles_kept() > 0);
    }

    #[test]
    fn the_sender_is_one_that_the_system_knows() {
        assert!(include_str!("../../tauri.conf.json").contains(&format!(r#""identifier": "{IDENTIFIER}""#)));
        assert_eq!([MacOs.sender(false), Windows.sender(true)], [IDENTIFIER; 2]);
        assert_eq!(Windows.sender(false), POWERSHELL);
    }
}
