//! What the user is shown, and the server told, of something that cannot be read (TS 33.180 8, 9.3).

use mcdata_gate::{Locked, Opened, Unopened};
use mcdata_transport::sip::{Incoming, Method, Response};
use mcdata_wire::{
    MessageId, Priority, Warning,
    binary::Message,
    xml::{Encrypted, Info},
};
use uuid::Uuid;

use super::{answer::Owed, arrival::origin};
use crate::{
    Origin, PriorityAndAlias, Profile,
    context::Context,
    short_data::{Text, in_words},
};

const CONTENT: &str = "[Encrypted content that this console cannot read. Ask the sender by radio.]";
const NOTIFICATION: &str = "[An encrypted emergency notification that this console cannot read. It may be an alert, or its end. Ask by radio.]";
const FOR_APPLICATION: &str = "[Data that was meant for a program, and not to be shown.]";
pub(crate) const BAD_KEY: (u16, &str) = (136, "authentication of the MIKEY-SAKKE I_MESSAGE failed");

pub(crate) fn response((status, warning): (u16, Option<(u16, &str)>), context: &Context) -> Response {
    warning.into_iter().fold(Response::new(status), |response, (code, text)| {
        response.with_header(
            "Warning",
            Warning { code, text: text.to_owned() }.header_value(context.written.user.host()),
        )
    })
}

/// What may yet open is taken, since its sender would never hear of a refusal.
pub(crate) fn owed(incoming: Incoming, text: &Text, context: &Context) -> Owed {
    let refusal = if incoming.request.method == Method::Invite { 488 } else { 606 };
    let answer = match text.locked.as_ref().map(|it| &it.reason) {
        None | Some(Unopened::NoKeyServer) => (488, None),
        Some(reason) if reason.may_pass() => return Owed::Request(incoming),
        Some(Unopened::BadKey(_)) => (refusal, Some(BAD_KEY)),
        Some(Unopened::Signalling) => (403, None),
        Some(_) => (refusal, None),
    };
    Owed::Refusal(incoming, Box::new(response(answer, context)))
}

/// The text that stands for what cannot be read. It asks for no report, since nothing has been delivered or read.
pub(crate) fn stand_in(mut marks: PriorityAndAlias, opened: &Opened, profile: &Profile) -> Option<Text> {
    if opened.body.info().encrypted == Some(Encrypted::Indicators) {
        marks.priority = Priority::Emergency;
        return Some(Text { text: NOTIFICATION.to_owned(), ..last_word(marks, opened, profile) });
    }
    opened.locked.is_some().then(|| last_word(marks, opened, profile))
}

/// The same, or the text for what has opened at last and is no text.
pub(crate) fn last_word(marks: PriorityAndAlias, opened: &Opened, profile: &Profile) -> Text {
    let info = opened.body.info().clone();
    let (origin, reply_to) = match opened.signalling.first() {
        Some(Ok(Message::SdsSignalling(it) | Message::FdSignalling(it))) => {
            (origin(info, it), it.elements.in_reply_to)
        }
        _ => (unknown_origin(info, opened.locked.as_ref()), None),
    };
    let is_for_user = !matches!(opened.signalling.first(), Some(Ok(Message::SdsSignalling(it))) if it.elements.application.is_named());
    let beside = opened
        .data
        .iter()
        .filter(|_| is_for_user && matches!(opened.signalling.first(), Some(Ok(_))))
        .flat_map(|it| it.payloads.iter().flatten());
    let mut lines: Vec<_> = beside.map(|it| in_words(it, origin.group.as_ref(), profile)).collect();
    lines.push(if is_for_user || opened.locked.is_some() { CONTENT } else { FOR_APPLICATION }.to_owned());
    Text {
        reply_to,
        protection: opened.protection,
        locked: opened.locked.clone().map(Box::new),
        ..Text::in_place_of(origin, marks, &lines.join("\n"))
    }
}

/// The ID is made of the ciphertext, so that a repeat is shown once.
fn unknown_origin(info: Info, locked: Option<&Locked>) -> Origin {
    let of_octets =
        |octets: &Vec<u8>| MessageId::from_octets(Uuid::new_v5(&Uuid::nil(), octets).into_bytes());
    let id = locked.and_then(|it| it.first_signalling.as_ref()).map_or_else(MessageId::random, of_octets);
    Origin { sender: info.calling_user, group: info.calling_group, ..Origin::unknown(id) }
}
