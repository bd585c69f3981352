//! What can be told of a container and of an I_MESSAGE without a key (TS 33.180).

use chrono::{DateTime, SecondsFormat, Utc};
use mcdata_wire::protection::{Container, Head, IMessage, KeyId, PROTECTED, Role, SIGNED, Signed};

use super::{Explanation, Field, Span, binary::opaque, body::placed_at, count_of};

const CONTAINER: Option<&str> = Some("TS 33.180 8.5.4");

fn key_in_words(id: KeyId) -> String {
    id.purpose().map_or(id.to_string(), |purpose| format!("{id}, a {purpose}"))
}

fn time_in_words(time: DateTime<Utc>) -> String {
    time.to_rfc3339_opts(SecondsFormat::Secs, true)
}

/// The fields after its type.
pub(super) fn container(whole: Span<'_>) -> Option<Vec<Field>> {
    let Container { head, associated, sealed } =
        Container::whole(whole.octets).or_else(|| Some(Container::read(whole.octets).ok()?.0))?;
    let algorithm = match head.algorithm {
        Head::AES_128_GCM => "AES-128-GCM".to_owned(),
        Head::AES_256_GCM => "AES-256-GCM".to_owned(),
        other => format!("unknown ({other})"),
    };
    let mut rest = whole.part(1..whole.octets.len());
    let fields = [
        ("Date and time", 5, time_in_words(head.time.into())),
        ("Payload ID", 4, head.payload_id.to_string()),
        ("Sequence number", 1, head.sequence.to_string()),
        ("Algorithm", 1 + associated.len() + 3 - Head::LENGTH, algorithm),
        ("IV", head.iv.len(), hex::encode(head.iv)),
        ("Key ID", 4, key_in_words(head.key)),
        ("Ciphertext and tag", 3 + sealed.len(), opaque(sealed)),
    ];
    Some(
        fields
            .map(|(name, length, value)| Field::new(name, &value, CONTAINER, rest.take(length).place()))
            .into(),
    )
}

impl Explanation {
    /// What follows the type of a message that is encrypted or signed.
    pub(super) fn read_secured(&mut self, kind: u8, whole: Span<'_>) -> Vec<Field> {
        self.mention("protected");
        let rest = whole.part(1..whole.octets.len());
        if let Some(signed) = Signed::decode(whole.octets)
            .ok()
            .filter(|it| kind & SIGNED != 0 && it.inner.first().is_some_and(|it| it & SIGNED == 0))
        {
            let inner = whole.part(4..4 + signed.inner.len());
            let signer = format!(
                "UID {} at {}",
                String::from_utf8_lossy(signed.uid),
                String::from_utf8_lossy(signed.kms)
            );
            return vec![
                self.read_binary(inner),
                Field::new("Signature (ECCSI)", &signer, Some("TS 33.180 8.5.5"), inner.end()..whole.end()),
            ];
        }
        let fields =
            container(whole).filter(|_| kind & (PROTECTED | SIGNED) == PROTECTED).unwrap_or_default();
        let words = if fields.is_empty() { opaque(rest.octets) } else { count_of(rest.octets.len()) };
        vec![Field::new("Protected container", &words, CONTAINER, rest.place()).with(fields)]
    }

    /// It may be in base64.
    pub(super) fn read_mikey(&mut self, carried: Span<'_>) -> Field {
        let (octets, mut places) = (IMessage::octets_in(carried.octets), Vec::new());
        let is_raw = octets == carried.octets;
        let whole = Span { octets: &octets, start: carried.start };
        let message = IMessage::locate(&octets, &mut places)
            .inspect_err(|error| self.flaw(carried.start, "a MIKEY-SAKKE I_MESSAGE", format!("that {error}")))
            .ok();
        let describe = |name, place: Span<'_>| match (name, &message, place.octets) {
            ("Header", Some(it), _) => format!("CSB ID {}", key_in_words(it.csb_id)),
            ("Timestamp", Some(it), _) => time_in_words(it.time(Utc::now())),
            ("Identity", _, &[_, role, _, _, _, ref id @ ..]) => {
                let id = str::from_utf8(id).map_or_else(|_| hex::encode(id), str::to_owned);
                format!("{}: {id}", Role::from_repr(role).map_or(format!("Role {role}"), |it| it.to_string()))
            }
            ("SAKKE", ..) => "the key, encrypted to the responder's name".to_owned(),
            ("Key parameters", ..) => {
                "when the key is active, and whether it is revoked, encrypted under it".to_owned()
            }
            ("Signature", ..) => "ECCSI, by the initiator, over all that comes before".to_owned(),
            _ => opaque(place.octets),
        };
        let field = |(name, place)| {
            let place = whole.part(place);
            Field::new(name, &describe(name, place), None, place.place())
        };
        let purpose =
            message.as_ref().and_then(|it| it.csb_id.purpose()).map(|it| it.to_string()).unwrap_or_default();
        let field = Field::new("MIKEY I_MESSAGE", &purpose, Some("TS 33.180 annex E"), whole.place())
            .with(places.into_iter().map(field).collect());
        if !purpose.is_empty() {
            self.mention(&purpose);
        }
        if is_raw { field } else { placed_at(field, &carried.place()) }
    }
}
