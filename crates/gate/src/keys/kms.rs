//! A key management server: what anyone knows of one (annex F.2), and the secrets from which a lab issues keys.

use base64::{Engine, prelude::BASE64_STANDARD};
use chrono::{DateTime, Utc};
use mcdata_ibe::{eccsi, sakke};
use mcdata_wire::{
    protection::NTP_OFFSET,
    xml::kms::{Certificate, KeySet, Validity},
};
use sha2::{Digest, Sha256};

use super::key::joined;

#[derive(Clone)]
pub struct Kms {
    pub certificate: Certificate,
    pub(super) signing: eccsi::Public,
    pub(super) encryption: sakke::Public,
}

impl Kms {
    pub fn of(certificate: Certificate) -> Option<Self> {
        let signing = eccsi::Public::read(&certificate.signing_key)?;
        Some(Self { signing, encryption: sakke::Public::read(&certificate.encryption_key)?, certificate })
    }

    pub fn period_at(&self, time: DateTime<Utc>) -> u64 {
        let seconds = u64::try_from(time.timestamp() + NTP_OFFSET).unwrap_or_default();
        seconds
            .saturating_sub(self.certificate.offset)
            .checked_div(self.certificate.period)
            .unwrap_or_default()
    }

    pub fn start_of(&self, period: u64) -> DateTime<Utc> {
        let seconds = period.saturating_mul(self.certificate.period).saturating_add(self.certificate.offset);
        let time = i64::try_from(seconds).ok().and_then(|it| DateTime::from_timestamp(it - NTP_OFFSET, 0));
        time.unwrap_or(DateTime::<Utc>::MAX_UTC)
    }

    /// The name by which a URI, exactly as it is written, is known in one key period.
    pub fn uid(&self, uri: &str, period: u64) -> [u8; 32] {
        let Certificate { uri: kms, period: length, offset, .. } = &self.certificate;
        let shortest = |number: u64| {
            number.to_be_bytes().split_at((number.leading_zeros() as usize / 8).min(7)).1.to_vec()
        };
        let [length, offset, period] = [*length, *offset, period].map(shortest);
        Sha256::digest(joined(
            0,
            &[b"MIKEY-SAKKE-UID", uri.as_bytes(), kms.as_bytes(), &length, &offset, &period],
        ))
        .into()
    }

    pub fn uid_in_base64(&self, uri: &str, period: u64) -> String {
        BASE64_STANDARD.encode(self.uid(uri, period))
    }
}

pub struct Authority {
    pub kms: Kms,
    signing: eccsi::Master,
    encryption: sakke::Master,
}

impl Authority {
    /// `period` is in seconds.
    pub fn new(uri: &str, period: u64, ksak: &[u8], z: &[u8]) -> Option<Self> {
        let (signing, encryption) = (eccsi::Master::read(ksak)?, sakke::Master::read(z)?);
        let certificate = Certificate {
            uri: uri.to_owned(),
            validity: Validity::default(),
            period,
            offset: 0,
            encryption_key: encryption.public()?.octets(),
            signing_key: signing.public().octets().to_vec(),
        };
        Some(Self { kms: Kms::of(certificate)?, signing, encryption })
    }

    /// It takes milliseconds.
    pub fn issue(&self, user: &str, number: u64) -> Option<KeySet> {
        let uid = self.kms.uid(user, number);
        let (ssk, pvt) = self.signing.issue(&uid, rand::fill);
        let secrets = [self.encryption.issue(&uid)?, ssk, pvt.into()];
        Some(KeySet {
            user: user.to_owned(),
            number,
            validity: Validity::default(),
            secrets,
            wrapped_in: None,
        })
    }
}
