//! Each codec gives back what it was given, and no input panics one. The seed is fixed, so a failure repeats.

use chrono::DateTime;
use mcdata_wire::{
    Body, ConversationId, FileHash, MessageId, Metadata, Position, SipUri, Warning,
    binary::*,
    header::Fields,
    multipart::{self, Part},
    xml::{ClientPresence, Entry, EntryStatus, Indicators, Info, Location, Presence, RequestType, Topic},
};
use proptest::{collection::vec, option, prelude::*, sample::select, test_runner::RngSeed};

fn uri<Id: From<SipUri> + std::fmt::Debug>() -> impl Strategy<Value = Id> {
    "sip:[a-zA-Z0-9&'+.é-]{1,12}@[a-z]{1,8}\\.example".prop_map(|text| text.parse::<SipUri>().unwrap().into())
}

/// Rich in what delimits things.
fn awkward_octets() -> impl Strategy<Value = Vec<u8>> {
    let delimiters =
        select(vec![&b"\r\n"[..], b"\n", b"\r", b"--", b"\0", b"\r\n\r\n", b"\r\n--"]).prop_map(Vec::from);
    vec(prop_oneof![delimiters, vec(any::<u8>(), 0..8)], 0..12).prop_map(|pieces| pieces.concat())
}

prop_compose! {
    fn elements()(
        (in_reply_to, id, extended_id) in (any::<Option<[u8; 16]>>(), any::<Option<u8>>(), option::of(awkward_octets())),
        disposition_request in option::of(select(vec![DispositionRequest::Delivery, DispositionRequest::Read, DispositionRequest::DeliveryAndRead])),
        [report_completion, mandatory_download, query_remaining_data] in any::<[bool; 3]>(),
        extension_response in option::of(select(vec![ExtensionResponse::Accepted, ExtensionResponse::Rejected])),
        release_response in option::of(select(vec![ReleaseResponse::Success, ReleaseResponse::Failed])),
        payloads in vec((any::<u8>(), awkward_octets()), 0..4),
        (metadata, sender) in (any::<Option<String>>(), option::of(uri())),
        (protected_payload, user_location, application_metadata) in any::<(Option<Vec<u8>>, Option<Vec<u8>>, Option<Vec<u8>>)>(),
    ) -> Elements {
        Elements {
            in_reply_to: in_reply_to.map(MessageId::from_octets),
            application: Application { id, extended_id },
            payloads: payloads.into_iter().map(|(content_type, data)| Payload { content_type, data }).collect(),
            disposition_request, report_completion, mandatory_download, query_remaining_data, extension_response,
            release_response, protected_payload, metadata, user_location, sender, application_metadata,
            deferred: Vec::new(), tail: Vec::new(), group: None, recipient: None,
        }
    }
}

prop_compose! {
    fn signalling()(seconds in 0..1_i64 << 40, ids in any::<[[u8; 16]; 2]>(), elements in elements()) -> Signalling {
        let time = DateTime::from_timestamp(seconds, 0).unwrap().into();
        Signalling { time, conversation: ConversationId::from_octets(ids[0]), id: MessageId::from_octets(ids[1]), elements }
    }
}

fn notification<Kind: Clone + std::fmt::Debug + 'static>(
    kinds: Vec<Kind>,
) -> impl Strategy<Value = Notification<Kind>> {
    (select(kinds), signalling()).prop_map(|(kind, about)| Notification { kind, about })
}

fn message() -> impl Strategy<Value = Message> {
    use FileDisposition::*;
    use ShortDataDisposition::*;
    prop_oneof![
        signalling().prop_map(Message::SdsSignalling).boxed(),
        signalling().prop_map(Message::FdSignalling).boxed(),
        elements().prop_map(Message::Data).boxed(),
        notification(vec![Undelivered, Delivered, Read, DeliveredAndRead, PreventedBySystem])
            .prop_map(Message::SdsNotification)
            .boxed(),
        notification(vec![Accepted, Rejected, Completed, Deferred]).prop_map(Message::FdNotification).boxed(),
        notification(vec![FileFate::Expired, FileFate::Deleted])
            .prop_map(Message::FdNetworkNotification)
            .boxed(),
        elements()
            .prop_map(|elements| Message::Release { kind: ReleaseKind::ExtensionRequest, elements })
            .boxed(),
        Just(Message::DeferredRequest),
        elements().prop_map(Message::DeferredResponse).boxed(),
        signalling()
            .prop_map(|Signalling { conversation, id, elements, .. }| {
                Message::FdHttpTermination { conversation, id, kind: TerminationKind::Intent, elements }
            })
            .boxed(),
    ]
}

prop_compose! {
    fn metadata()(
        name in option::of(prop_oneof![any::<String>(), "(file-date:|size:9| |%41|\"|\r\n|\0|;){0,8}"]),
        size in any::<Option<u64>>(),
        media_type in option::of("[a-z]{1,8}/[a-z.+-]{1,12}"),
        hash in option::of(prop_oneof![any::<[u8; 20]>().prop_map(FileHash::Sha1), any::<[u8; 32]>().prop_map(FileHash::Sha256)]),
        until in option::of(0..1_i64 << 33),
        description in option::of("[a-zé]{1,9}( [a-z]{1,9}){0,3}"),
    ) -> Metadata {
        Metadata { name, size, media_type, hash, available_until: until.and_then(|it| DateTime::from_timestamp(it, 0)), description }
    }
}

prop_compose! {
    fn info()(
        access_token in option::of("[!-~]{1,40}"),
        request_type in option::of(select(vec![RequestType::OneToOneSds, RequestType::GroupSds, RequestType::OneToOneFd, RequestType::GroupFd, RequestType::Notify])),
        (request_uri, controller_psi) in (option::of(uri()), option::of(uri())),
        (calling_user, calling_group) in (option::of(uri()), option::of(uri())),
        client in option::of("[!-~]{1,40}"),
        (alias, originated_by, organisation) in (option::of(uri()), option::of(uri()), option::of("[!-~]{1,20}")),
        [alert, emergency, imminent_peril] in any::<[Option<bool>; 3]>(),
        [alert_received, emergency_received] in any::<[bool; 2]>(),
        requested_priority in any::<Option<u8>>(),
        ad_hoc in option::of((option::of("[!-~]{1,20}"), option::of("[!-~]{1,20}"))),
    ) -> Info {
        let ad_hoc = alert.and(ad_hoc).map(|(criteria, information)| mcdata_wire::xml::AdHoc { criteria, information });
        let indicators = Indicators { alert, originated_by, emergency, imminent_peril, alert_received, emergency_received, organisation, ad_hoc };
        let client_id = client.as_deref().map(Into::into);
        Info { access_token, request_type, request_uri, calling_user, calling_group, client_id, controller_psi, alias, requested_priority, indicators, ..Info::default() }
    }
}

fn presence() -> impl Strategy<Value = Presence> {
    let entries = vec(
        (uri(), option::of(select(&EntryStatus::ALL))).prop_map(|(uri, status)| Entry { uri, status }),
        0..4,
    );
    let client = ("[!-~]{1,40}", entries)
        .prop_map(|(id, entries)| ClientPresence { client: id.as_str().into(), entries });
    (
        select(&[Topic::Affiliation, Topic::Aliases]),
        option::of(uri()),
        vec(client, 0..3),
        option::of("[a-f0-9]{6}"),
    )
        .prop_map(|(topic, user, clients, publish_id)| Presence {
            topic,
            user,
            clients,
            publish_id,
            takes_over: false,
        })
}

prop_compose! {
    fn body()(
        info in info(),
        resource_list in option::of(vec(uri(), 0..4)),
        presence in option::of(presence()),
        signalling in vec(awkward_octets(), 0..3),
        payload in option::of(awkward_octets()),
        other in option::of(awkward_octets()),
        (sdp, file) in (option::of(awkward_octets()), option::of(awkward_octets())),
    ) -> Body {
        let other = other.into_iter().map(|octets| Part::new("application/x-other", octets)).collect();
        Body { sdp, info: Some(info), resource_list, presence, location: None, usage: None, affiliation_command: None, signalling, payload, file, mikey: None, other }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(24_282), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn binary_messages(message in message()) {
        prop_assert_eq!(Message::decode(&message.encode().unwrap()), Ok(message));
    }

    #[test]
    fn file_metadata(metadata in metadata()) {
        prop_assert_eq!(Metadata::parse(&metadata.to_string()), metadata);
    }

    #[test]
    fn bodies_with_every_document_and_awkward_binary_parts(body in body()) {
        let encoded = body.clone().encode();
        prop_assert_eq!(Body::decode(&encoded.content_type, &encoded.octets), Ok(body));
    }

    #[test]
    fn positions(latitude in -90.0..=90.0_f64, longitude in -180.0..180.0_f64) {
        let position = Position { latitude, longitude };
        let read = Payload::location(position).as_location().unwrap();
        prop_assert_eq!(Location::decode(Location::of_alert(Some(position)).encode().as_bytes()), Location::of_alert(Some(read)));
        prop_assert!((read.latitude - latitude).abs() < 3e-5 && (read.longitude - longitude).abs() < 3e-5);
    }

    #[test]
    fn warnings(code in 100..1000_u16, text in "[a-z,]{1,9}( [a-z]{1,9}){0,4}") {
        let warning = Warning { code, text };
        prop_assert_eq!(Warning::parse(&warning.header_value("mc.example")), Some(warning));
    }

    #[test]
    fn a_damaged_message_is_refused_or_read_as_something_that_can_be_written_again(
        message in message(), at in any::<prop::sample::Index>(), octet in any::<u8>(), cut in any::<bool>(),
    ) {
        let mut octets = message.encode().unwrap();
        let at = at.index(octets.len());
        if cut { octets.truncate(at) } else { octets[at] = octet }
        if let Ok(read) = Message::decode(&octets) {
            prop_assert_eq!(Message::decode(&read.encode().unwrap()), Ok(read));
        }
    }

    #[test]
    fn a_body_that_is_cut_short_is_refused(parts in vec(awkward_octets(), 2..4), at in any::<prop::sample::Index>()) {
        let whole = multipart::join(parts.into_iter().map(|octets| Part::new("a/b", octets)).collect());
        let cut = &whole.octets[..at.index(whole.octets.len() - 2)];
        prop_assert!(multipart::split(&whole.content_type, cut).is_err());
    }

    #[test]
    fn no_value_can_start_a_header_of_its_own(value in "(\r|\n|X: y|[a-z]){0,12}") {
        let fields: Fields = [("Subject", value.as_str())].into_iter().collect();
        let written: String = fields.iter().map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        prop_assert_eq!(Fields::read(format!("{written}\r\n").as_bytes()).unwrap().0.iter().count(), 1);
    }
}
