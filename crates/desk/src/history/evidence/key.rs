//! The desk's own Ed25519 key. It is made when it is first needed, and never leaves the data folder.

use std::{
    fs,
    io::{self, ErrorKind, Write},
    path::Path,
};

use mcdata_problem::{Code, Problem};
use pem::{EncodeConfig, LineEnding, Pem};
use ring::{
    digest::{SHA256, digest},
    rand::SystemRandom,
    signature::{ED25519, Ed25519KeyPair, KeyPair, UnparsedPublicKey},
};
use tempfile::NamedTempFile;

use crate::{folder, problems};

const FILE_NAME: &str = "evidence-key.pem";
/// What precedes the 32 octets of a public key in its SubjectPublicKeyInfo (RFC 8410 4).
const PUBLIC_HEAD: &[u8] = b"\x30\x2a\x30\x05\x06\x03\x2b\x65\x70\x03\x21\x00";

pub(super) struct SigningKey(Ed25519KeyPair);

fn as_pem(label: &str, octets: &[u8]) -> String {
    pem::encode_config(&Pem::new(label, octets), EncodeConfig::new().set_line_ending(LineEnding::LF))
}

/// Of two programs that make one at once, the first wins.
#[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
fn create(folder: &Path) -> io::Result<()> {
    let key = Ed25519KeyPair::generate_pkcs8(&SystemRandom::new())
        .map_err(|_| io::Error::other("no random numbers"))?;
    folder::create_private(folder)?;
    let mut file = NamedTempFile::new_in(folder)?;
    file.write_all(as_pem("PRIVATE KEY", key.as_ref()).as_bytes())?;
    mcdata_store::sync(file.as_file())?;
    match file.persist_noclobber(folder.join(FILE_NAME)) {
        Err(failure) if failure.error.kind() != ErrorKind::AlreadyExists => Err(failure.error),
        _ => folder::sync_folder(folder),
    }
}

impl SigningKey {
    #[expect(clippy::disallowed_methods, reason = "it runs off the runtime")]
    pub(super) fn of_folder(folder: &Path) -> Result<Self, Problem> {
        let path = folder.join(FILE_NAME);
        let read = || {
            fs::exists(&path)
                .and_then(|is_there| if is_there { Ok(()) } else { create(folder) })
                .and_then(|()| fs::read(&path))
        };
        let text = pem::parse(read().map_err(|error| problems::disk(folder, &error))?).ok();
        let key = text.and_then(|it| Ed25519KeyPair::from_pkcs8_maybe_unchecked(it.contents()).ok());
        key.map(Self).ok_or_else(|| {
            let advice = "Put a copy back, or move it away to have a new key made.";
            Problem::new(Code::BadEvidence, format!("{} is not an Ed25519 key. {advice}", path.display()))
        })
    }

    pub(super) fn public_pem(&self) -> String {
        as_pem("PUBLIC KEY", &[PUBLIC_HEAD, self.0.public_key().as_ref()].concat())
    }

    pub(super) fn fingerprint(&self) -> String {
        fingerprint(self.public_pem().as_bytes())
    }

    pub(super) fn sign(&self, message: &[u8]) -> impl AsRef<[u8]> + use<> {
        self.0.sign(message)
    }
}

/// What `sha256sum` prints for the public key's file.
pub(super) fn fingerprint(public_pem: &[u8]) -> String {
    hex::encode(digest(&SHA256, public_pem))
}

pub(super) fn has_signed(public_pem: &[u8], message: &[u8], signature: &[u8]) -> bool {
    let holds = |key: &[u8]| UnparsedPublicKey::new(&ED25519, key).verify(message, signature).is_ok();
    pem::parse(public_pem).is_ok_and(|it| it.contents().strip_prefix(PUBLIC_HEAD).is_some_and(holds))
}
