//! The part of the catalogue that the desktop shows: the tray, notifications, dialogs and menus.

use std::sync::{Arc, LazyLock};

use fluent_bundle::{FluentArgs, FluentResource, FluentValue, concurrent::FluentBundle};
use mcdata_desk::{Console, Language};
use tauri::{AppHandle, Manager};

type Bundle = FluentBundle<FluentResource>;

static ENGLISH: LazyLock<Bundle> =
    LazyLock::new(|| bundle("en", include_str!("../../assets/words/en/desktop.ftl")));
static FRENCH: LazyLock<Bundle> =
    LazyLock::new(|| bundle("fr", include_str!("../../assets/words/fr/desktop.ftl")));

fn bundle(language: &str, text: &str) -> Bundle {
    let mut bundle = Bundle::new_concurrent(language.parse().into_iter().collect());
    // Some notification services draw the marks that isolate a value's direction.
    bundle.set_use_isolating(false);
    bundle.add_resource_overriding(
        FluentResource::try_new(text.to_owned()).unwrap_or_else(|(usable, _)| usable),
    );
    bundle
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Words(pub(crate) Language);

impl Words {
    pub(crate) fn of(app: &AppHandle) -> Self {
        Self(app.state::<Arc<Console>>().networks.settings().language)
    }

    pub(crate) fn get(self, key: &str) -> String {
        self.format(key, None)
    }

    /// For a message with one variable.
    pub(crate) fn with<'a>(self, key: &str, name: &'a str, value: impl Into<FluentValue<'a>>) -> String {
        self.format(key, Some(&FluentArgs::from_iter([(name, value)])))
    }

    fn format(self, key: &str, values: Option<&FluentArgs<'_>>) -> String {
        let bundle = match self.0 {
            Language::En => &ENGLISH,
            Language::Fr => &FRENCH,
        };
        let pattern = bundle.get_message(key).and_then(|message| message.value());
        pattern
            .map_or(key.into(), |pattern| bundle.format_pattern(pattern, values, &mut Vec::new()))
            .into_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_language_has_its_own_plurals() {
        let late = |language, count| Words(language).with("note-deadline", "count", count);
        assert!(
            late(Language::En, 1).ends_with("1 recipient is still awaited")
                && late(Language::En, 2).ends_with("2 recipients are still awaited")
        );
        assert!(
            late(Language::Fr, 1).ends_with("est encore attendu")
                && late(Language::Fr, 2).ends_with("sont encore attendus")
        );
    }
}
