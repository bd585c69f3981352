//! A signed DATA PAYLOAD (8.5.5). The standard assigns its fields no identifiers, so these are those of the one
//! implementation that was seen.

use super::{SIGNED, sized};
use crate::{DecodeError, binary::Reader};

const ECCSI: u8 = 1;
const SIGNATURE_LENGTH: u8 = 129;

pub struct Signed<'a> {
    /// A whole message, or its container.
    pub inner: &'a [u8],
    /// In base64 or, from some, as its 32 octets.
    pub uid: &'a [u8],
    pub kms: &'a [u8],
    /// Over all that comes before it.
    pub signature: &'a [u8],
}

impl<'a> Signed<'a> {
    pub fn decode(octets: &'a [u8]) -> Result<Self, DecodeError> {
        let reader = &mut Reader::new(octets);
        reader.take(2, "message type")?;
        let inner = reader.sized("signed message")?;
        let [ECCSI, _] = reader.array("algorithm")? else { return Err(DecodeError::Protected) };
        let signer = &mut Reader::new(reader.sized("signer")?);
        let mut field = |name| signer.array(name).and_then(|[_, length]| signer.take(length.into(), name));
        let (uid, kms) = (field("signer's UID")?, field("signer's KMS")?);
        reader.take(3, "signature")?;
        Ok(Self { inner, uid, kms, signature: reader.rest() })
    }

    /// With an empty signature, this gives what is to be signed.
    pub fn encode(&self) -> Vec<u8> {
        let Self { inner, uid, kms, signature } = *self;
        let signer = [&[0x73, uid.len() as u8], uid, &[0x74, kms.len() as u8], kms].concat();
        let kind = inner.first().unwrap_or(&0) | SIGNED;
        [
            &[kind, 0x71][..],
            &sized(inner),
            &[ECCSI, 0x72],
            &sized(&signer),
            &[0x75, 0, SIGNATURE_LENGTH],
            signature,
        ]
        .concat()
    }
}
