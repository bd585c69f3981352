//! The tables of clause 15: what each message and each information element holds.

/// A value's number, its name and, for a notification, the recipient's status that it means.
pub(super) type Named = (u8, &'static str, Option<&'static str>);

#[derive(Clone, Copy)]
pub(super) enum Form {
    Time,
    Conversation,
    Id,
    OtherId,
    Count,
    Number,
    /// Of eight octets.
    Long,
    /// All that is left.
    Rest,
    Choice(&'static [Named]),
    // The rest come after a two-octet length.
    Text,
    Opaque,
    Payload,
    Metadata,
    Application,
    Message,
}

#[derive(Clone, Copy)]
pub(super) struct Element {
    pub(super) name: &'static str,
    pub(super) clause: &'static str,
    pub(super) form: Form,
}

pub(super) struct Layout {
    pub(super) name: &'static str,
    pub(super) clause: &'static str,
    pub(super) mandatory: &'static [Element],
}

const fn element(name: &'static str, clause: &'static str, form: Form) -> Element {
    Element { name, clause, form }
}

const fn choice(name: &'static str, clause: &'static str, values: &'static [Named]) -> Element {
    element(name, clause, Form::Choice(values))
}

const TIME: Element = element("Date and time", "15.2.8", Form::Time);
const CONVERSATION: Element = element("Conversation ID", "15.2.9", Form::Conversation);
const ID: Element = element("Message ID", "15.2.10", Form::Id);
const COUNT: Element = element("Number of payloads", "15.2.12", Form::Count);
const GROUP: Element = element("MCData group ID", "15.2.14", Form::Text);
const ORIGINATOR: Element = element("Originating MCData user ID", "15.2.15", Form::Text);
const SENDER: Element = element("Sender MCData user ID", "15.2.15", Form::Text);
const SDS_DISPOSITION: Element = choice(
    "SDS disposition notification type",
    "15.2.5",
    &[
        (1, "UNDELIVERED", Some("undelivered")),
        (2, "DELIVERED", Some("delivered")),
        (3, "READ", Some("read")),
        (4, "DELIVERED AND READ", Some("read")),
        (5, "DISPOSITION PREVENTED BY SYSTEM", None),
    ],
);
const FD_DISPOSITION: Element = choice(
    "FD disposition notification type",
    "15.2.6",
    &[
        (1, "FILE DOWNLOAD REQUEST ACCEPTED", Some("accepted")),
        (2, "FILE DOWNLOAD REQUEST REJECTED", Some("rejected")),
        (3, "FILE DOWNLOAD COMPLETED", Some("downloaded")),
        (4, "FILE DOWNLOAD DEFERRED", Some("deferred")),
    ],
);
const FATE: Element = choice(
    "Notification type",
    "15.2.18",
    &[
        (1, "FILE EXPIRED UNAVAILABLE TO DOWNLOAD", Some("expired")),
        (2, "FILE DELETED UNAVAILABLE TO DOWNLOAD", Some("expired")),
    ],
);
const RELEASE: Element = choice(
    "Comm release information type",
    "15.2.20",
    &[
        (1, "INTENT TO RELEASE", None),
        (2, "EXTENSION REQUEST", None),
        (3, "EXTENSION RESPONSE", None),
        (4, "AUTH USER RELEASE REQ", None),
    ],
);
const TERMINATION: Element = choice(
    "Termination information type",
    "15.2.22",
    &[
        (1, "TERMINATION REQUEST", None),
        (2, "TERMINATION RESPONSE", None),
        (3, "TRANSMISSION STOPPED", None),
        (4, "INTENT TO RELEASE COMM OVER HTTP", None),
        (5, "EXTENSION REQUEST FOR COMM OVER HTTP", None),
        (6, "EXTENSION RESPONSE FOR COMM OVER HTTP", None),
        (7, "AUTH USER TERMINATION REQUEST FOR COMM OVER HTTP", None),
    ],
);

const PRESENCE: Element =
    choice("Presence", "extension", &[(1, "ARRIVING", None), (2, "HERE", None), (3, "LEAVING", None)]);
const NAME: Element = element("Name", "extension", Form::Text);
const TICKET: Element = element("Ticket", "extension", Form::Long);
const RANGES: Element = element("Ranges", "extension", Form::Rest);
const OFFSET: Element = element("Offset", "extension", Form::Long);
const PIECE: Element = element("Piece", "extension", Form::Rest);

/// The "protected" and "authenticated" bits of the message type.
pub(super) const SECURED: u8 = 0xC0;

pub(super) fn layout(kind: u8) -> Option<Layout> {
    let (name, clause, mandatory): (_, _, &[Element]) = match kind {
        0x01 => ("SDS SIGNALLING PAYLOAD", "15.1.2", &[TIME, CONVERSATION, ID]),
        0x02 => ("FD SIGNALLING PAYLOAD", "15.1.3", &[TIME, CONVERSATION, ID]),
        0x03 => ("DATA PAYLOAD", "15.1.4", &[COUNT]),
        0x05 => ("SDS NOTIFICATION", "15.1.5", &[SDS_DISPOSITION, TIME, CONVERSATION, ID]),
        0x06 => ("FD NOTIFICATION", "15.1.6", &[FD_DISPOSITION, TIME, CONVERSATION, ID]),
        0x07 => ("SDS OFF-NETWORK MESSAGE", "15.1.7", &[TIME, COUNT, CONVERSATION, ID, SENDER]),
        0x08 => {
            ("SDS OFF-NETWORK NOTIFICATION", "15.1.8", &[SDS_DISPOSITION, TIME, CONVERSATION, ID, SENDER])
        }
        0x09 => ("FD NETWORK NOTIFICATION", "15.1.9", &[FATE, TIME, CONVERSATION, ID]),
        0x0A => ("COMMUNICATION RELEASE", "15.1.10", &[RELEASE]),
        0x0B => ("DEFERRED DATA REQUEST", "15.1.11", &[]),
        0x0C => ("DEFERRED DATA RESPONSE", "15.1.12", &[COUNT]),
        0x0D => ("FD HTTP TERMINATION", "15.1.13", &[CONVERSATION, ID, TERMINATION]),
        0x11 => ("GROUP EMERGENCY ALERT", "15.1.14", &[GROUP, ORIGINATOR]),
        0x12 => ("GROUP EMERGENCY ALERT ACK", "15.1.15", &[GROUP, ORIGINATOR, SENDER]),
        0x13 => ("GROUP EMERGENCY ALERT CANCEL", "15.1.16", &[GROUP, ORIGINATOR]),
        0x14 => ("GROUP EMERGENCY ALERT CANCEL ACK", "15.1.17", &[GROUP, ORIGINATOR, SENDER]),
        0x1E => ("FD OFF-NETWORK REQUEST", "extension", &[TIME, CONVERSATION, ID, SENDER]),
        0x1F => {
            ("FD OFF-NETWORK NOTIFICATION", "extension", &[FD_DISPOSITION, TIME, CONVERSATION, ID, SENDER])
        }
        0x20 => ("OFF-NETWORK PRESENCE", "extension", &[PRESENCE, SENDER, NAME]),
        0x21 => ("FD OFF-NETWORK WANT", "extension", &[ID, TICKET, RANGES]),
        0x22 => ("FD OFF-NETWORK TICKET", "extension", &[ID, TICKET]),
        0x23 => ("FD OFF-NETWORK PIECE", "extension", &[ID, OFFSET, PIECE]),
        0x24 => ("FD OFF-NETWORK GONE", "extension", &[ID]),
        _ => return None,
    };
    Some(Layout { name, clause, mandatory })
}

pub(crate) fn is_off_network_type(octet: u8) -> bool {
    matches!(octet & !SECURED, 0x07 | 0x08 | 0x11..=0x14 | 0x1E..=0x24)
}

pub(crate) fn is_message_type(octet: u8) -> bool {
    // The later types never come without their carrier.
    octet & !SECURED < 0x20 && !matches!(octet & !SECURED, 0x11..=0x14) && layout(octet & !SECURED).is_some()
}

/// From 0x80 up, the low half of the octet is the value.
pub(super) fn optional(identifier: u8) -> Option<Element> {
    Some(match identifier {
        0x21 => element("InReplyTo message ID", "15.2.11", Form::OtherId),
        0x22 => element("Application ID", "15.2.7", Form::Number),
        0x51 => SENDER,
        0x52 => element("Deferred FD signalling payload", "15.2.27", Form::Message),
        0x53 => element("Application metadata container", "15.2.28", Form::Text),
        0x78 => element("Payload", "15.2.13", Form::Payload),
        0x79 => element("Metadata", "15.2.17", Form::Metadata),
        0x7A => element("Security parameters and Payload", "TS 33.180", Form::Opaque),
        0x7B => GROUP,
        0x7C => element("Recipient MCData user ID", "15.2.15", Form::Text),
        0x7D => element("Extended application ID", "15.2.24", Form::Application),
        0x7E => element("User location", "15.2.25", Form::Opaque),
        0x7F => element("Organization name", "15.2", Form::Text),
        0x80..=0x8F => choice(
            "SDS disposition request type",
            "15.2.3",
            &[(1, "DELIVERY", None), (2, "READ", None), (3, "DELIVERY AND READ", None)],
        ),
        0x90..=0x9F => {
            choice("FD disposition request type", "15.2.4", &[(1, "FILE DOWNLOAD COMPLETED UPDATE", None)])
        }
        0xA0..=0xAF => choice("Mandatory download", "15.2.16", &[(1, "MANDATORY DOWNLOAD", None)]),
        0xB0..=0xBF => choice("Data query type", "15.2.19", &[(1, "REMAINING AMOUNT OF DATA", None)]),
        0xC0..=0xCF => {
            choice("Extension response type", "15.2.21", &[(1, "ACCEPTED", None), (2, "REJECTED", None)])
        }
        0xD0..=0xDF => choice(
            "Release response type",
            "15.2.23",
            &[(1, "RELEASE SUCCESS", None), (2, "RELEASE FAILED", None)],
        ),
        _ => return None,
    })
}

pub(super) fn content_type(number: u8) -> Option<&'static str> {
    const NAMES: [&str; 10] = [
        "TEXT",
        "BINARY",
        "HYPERLINKS",
        "FILEURL",
        "LOCATION",
        "ENHANCED STATUS",
        "INTERWORKING",
        "LOCATION ALTITUDE",
        "LOCATION TIMESTAMP",
        "CODED TEXT",
    ];
    NAMES.get(usize::from(number).checked_sub(1)?).copied()
}
