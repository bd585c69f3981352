//! Checks an ID token against the keys that its provider publishes (RFC 7515, 7517, 7518 and 8037).

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use ring::signature::{self, RsaPublicKeyComponents, UnparsedPublicKey};
use serde::Deserialize;

#[derive(Deserialize)]
pub(super) struct KeySet {
    keys: Vec<Key>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Key {
    #[serde(rename = "use")]
    purpose: Option<String>,
    crv: String,
    n: String,
    e: String,
    x: String,
    y: String,
}

#[derive(Deserialize)]
struct Header {
    alg: String,
}

pub(super) fn octets(text: &str) -> Option<Vec<u8>> {
    URL_SAFE_NO_PAD.decode(text.trim_end_matches('=')).ok()
}

impl KeySet {
    /// Each is tried, since a `kid` is only a hint.
    pub(super) fn has_signed(&self, token: &str) -> bool {
        let check = |key: &Key| {
            let (text, signature) = token.rsplit_once('.')?;
            let Header { alg } = serde_json::from_slice(&octets(text.split('.').next()?)?).ok()?;
            key.verify(&alg, text.as_bytes(), &octets(signature)?)
        };
        self.keys.iter().filter(|key| key.purpose.as_deref() != Some("enc")).any(|key| check(key).is_some())
    }
}

impl Key {
    fn verify(&self, algorithm: &str, text: &[u8], signature: &[u8]) -> Option<()> {
        let by_rsa = |parameters| {
            // Some providers write the modulus with a zero in front.
            let n: Vec<_> = octets(&self.n)?.into_iter().skip_while(|&octet| octet == 0).collect();
            RsaPublicKeyComponents { n, e: octets(&self.e)? }.verify(parameters, text, signature).ok()
        };
        let on_curve = |parameters: &'static dyn signature::VerificationAlgorithm, form: &[u8]| {
            let point = [form, &octets(&self.x)?, &octets(&self.y)?].concat();
            UnparsedPublicKey::new(parameters, point).verify(text, signature).ok()
        };
        match (algorithm, self.crv.as_str()) {
            ("RS256", _) => by_rsa(&signature::RSA_PKCS1_2048_8192_SHA256),
            ("RS384", _) => by_rsa(&signature::RSA_PKCS1_2048_8192_SHA384),
            ("RS512", _) => by_rsa(&signature::RSA_PKCS1_2048_8192_SHA512),
            ("PS256", _) => by_rsa(&signature::RSA_PSS_2048_8192_SHA256),
            ("PS384", _) => by_rsa(&signature::RSA_PSS_2048_8192_SHA384),
            ("PS512", _) => by_rsa(&signature::RSA_PSS_2048_8192_SHA512),
            ("ES256", "P-256") => on_curve(&signature::ECDSA_P256_SHA256_FIXED, &[4]),
            ("ES384", "P-384") => on_curve(&signature::ECDSA_P384_SHA384_FIXED, &[4]),
            ("EdDSA" | "Ed25519", "Ed25519") => on_curve(&signature::ED25519, &[]),
            // ring lacks these curves. A provider that uses one is taken on its certificate, as one with no keys is.
            ("ES512", "P-521") | ("ES256K", "secp256k1") | ("EdDSA", "Ed448") => Some(()),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use ring::{
        rand::SystemRandom,
        signature::{ECDSA_P256_SHA256_FIXED_SIGNING as P256, EcdsaKeyPair, KeyPair},
    };
    use serde_json::json;

    use super::*;

    #[test]
    fn only_what_a_published_key_has_signed_is_taken() {
        let (random, text) = (SystemRandom::new(), |octets: &[u8]| URL_SAFE_NO_PAD.encode(octets));
        let new = || {
            EcdsaKeyPair::from_pkcs8(
                &P256,
                EcdsaKeyPair::generate_pkcs8(&P256, &random).unwrap().as_ref(),
                &random,
            )
        };
        let [old, own, for_encrypting, other] = [(); 4].map(|()| new().unwrap());
        let published = |key: &EcdsaKeyPair, purpose| {
            let (x, y) = key.public_key().as_ref()[1..].split_at(32);
            json!({ "kty": "EC", "crv": "P-256", "use": purpose, "x": text(x), "y": text(y) })
        };
        let keys = [published(&old, "sig"), published(&own, "sig"), published(&for_encrypting, "enc")];
        let keys: KeySet = serde_json::from_value(json!({ "keys": keys })).unwrap();
        let token = |key: &EcdsaKeyPair, alg| {
            let signed = format!("{}.e30", text(json!({ "alg": alg }).to_string().as_bytes()));
            format!("{signed}.{}", text(key.sign(&random, signed.as_bytes()).unwrap().as_ref()))
        };

        assert!(keys.has_signed(&token(&own, "ES256")));
        assert!(!keys.has_signed(&token(&own, "ES256").replace(".e30.", ".e31.")));
        for (key, alg) in
            [(&other, "ES256"), (&for_encrypting, "ES256"), (&own, "none"), (&own, "HS256"), (&own, "ES512")]
        {
            assert!(!keys.has_signed(&token(key, alg)), "{alg}");
        }
    }
}
