//! Turns an offered name into one that is safe on every system.
#![expect(clippy::disallowed_methods, reason = "it runs off the runtime")]

use std::{io, path::Path};

use parking_lot::Mutex;
use unicode_normalization::UnicodeNormalization;

use crate::{folder, plain_text::is_bidi_control};

/// Leaves room for a number under the usual limit of 255, and for the folder under Windows' limit on paths.
const MAX_STEM_OCTETS: usize = 120;
const MAX_EXTENSION_OCTETS: usize = 16;
const DEVICES: [&str; 6] = ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"];

/// A name with no folder in it, that Windows accepts, and that reads as what it is.
#[derive(Debug)]
pub(crate) struct SafeName {
    stem: String,
    /// With its dot, or empty.
    extension: String,
}

impl SafeName {
    pub(crate) fn new(offered: &str) -> Self {
        let last_part = offered.rsplit(['/', '\\']).find(|part| !part.is_empty()).unwrap_or_default();
        let is_invisible = |c| {
            is_bidi_control(c) || matches!(c, '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{061C}' | '\u{FEFF}')
        };
        let tame = |c: char| if c.is_control() || "<>:\"|?*".contains(c) { '_' } else { c };
        let name: String = last_part.nfc().filter(|&c| !is_invisible(c)).map(tame).collect();
        let is_edge = |c: char| c == '.' || c.is_whitespace();
        let name = name.trim_end_matches(is_edge);

        let dot = name.rfind('.').filter(|dot| name.len() - dot <= MAX_EXTENSION_OCTETS);
        let dot = dot.map(|dot| name.split_at(dot).0.strip_suffix(".tar").map_or(dot, str::len));
        let (stem, extension) = name.split_at(dot.unwrap_or(name.len()));
        let stem = stem.trim_start_matches(is_edge);
        let stem = stem.split_at(stem.floor_char_boundary(MAX_STEM_OCTETS)).0.trim_end_matches(is_edge);
        let stem = match stem {
            "" => "file".to_owned(),
            _ if names_a_device(stem) => format!("_{stem}"),
            _ => stem.to_owned(),
        };
        Self { stem, extension: extension.to_owned() }
    }

    /// The name itself for 1, then `plan (2).pdf` and so on.
    pub(crate) fn numbered(&self, number: u32) -> String {
        let Self { stem, extension } = self;
        if number == 1 { format!("{stem}{extension}") } else { format!("{stem} ({number}){extension}") }
    }

    /// Moves a file into a folder under this name, or a numbered one that is free, and gives that.
    /// `is_taken` knows names whose files may be gone. `before` is told the name first.
    pub(crate) fn give_to(
        &self,
        file: &Path,
        folder: &Path,
        is_taken: impl Fn(&str) -> bool,
        before: impl FnOnce(&str) -> io::Result<()>,
    ) -> io::Result<String> {
        static CHOOSING: Mutex<()> = Mutex::new(());
        let _one_at_a_time = CHOOSING.lock();
        let is_free = |number| {
            let name = self.numbered(number);
            folder.join(&name).symlink_metadata().is_err() && !is_taken(&name)
        };
        // Cameras give every photo the same name, so the number is found by halving and not by counting.
        let mut free = (0..u32::BITS)
            .map(|power| 1 << power)
            .find(|&it| is_free(it))
            .ok_or(io::ErrorKind::AlreadyExists)?;
        let mut taken = free / 2;
        while free - taken > 1 {
            let middle = taken.midpoint(free);
            if is_free(middle) { free = middle } else { taken = middle }
        }
        let name = self.numbered(free);
        before(&name)?;
        folder::create_private(folder)?;
        folder::put_in_place(file, &folder.join(&name))?;
        Ok(name)
    }
}

/// Windows takes these for devices, whatever extension follows.
fn names_a_device(stem: &str) -> bool {
    let word = stem.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let port_number = word.strip_prefix("COM").or(word.strip_prefix("LPT"));
    DEVICES.contains(&word.as_str())
        || port_number.is_some_and(|it| it.chars().count() == 1 && it.starts_with(char::is_numeric))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_offered_name_becomes_a_safe_one_with_its_extension() {
        let long = format!("{}.pdf", "é".repeat(150));
        let shortened = format!("{}.pdf", "é".repeat(60));
        for (offered, safe) in [
            ("site plan.v2.pdf", "site plan.v2.pdf"),
            ("../../x.txt", "x.txt"),
            ("/etc/passwd", "passwd"),
            (r"C:\Windows\x.dll", "x.dll"),
            ("C:x.txt:stream", "C_x.txt_stream"),
            ("CON.txt", "_CON.txt"),
            ("com1.tar.gz", "_com1.tar.gz"),
            ("LPT²", "_LPT²"),
            ("console.txt", "console.txt"),
            ("maps.tar.gz", "maps.tar.gz"),
            ("plan.pdf. . ", "plan.pdf"),
            ("e\u{301}te\u{301}.txt", "été.txt"),
            ("photo\u{202e}gpj.exe", "photogpj.exe"),
            ("a\0b\n.txt", "a_b_.txt"),
            (".profile", "file.profile"),
            ("..", "file"),
            ("", "file"),
            (&long, &shortened),
        ] {
            assert_eq!(SafeName::new(offered).numbered(1), safe, "{offered:?}");
        }
    }

    #[test]
    fn a_name_in_use_gets_a_number_and_nothing_is_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        let save = |content: &str| {
            std::fs::write(folder.path().join("part"), content).unwrap();
            SafeName::new("plan.pdf")
                .give_to(&folder.path().join("part"), folder.path(), |_| false, |_| Ok(()))
                .unwrap()
        };
        assert_eq!([save("one"), save("two"), save("three")], ["plan.pdf", "plan (2).pdf", "plan (3).pdf"]);
        (4..=20).for_each(|number| assert_eq!(save("more"), format!("plan ({number}).pdf")));
        assert_eq!(std::fs::read_to_string(folder.path().join("plan.pdf")).unwrap(), "one");
    }
}
