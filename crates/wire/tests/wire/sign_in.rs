//! The forms in which a client signs in (clauses 7, 8 and 22), written out, since the lab would accept any
//! mistake that it shares with the client.

use mcdata_wire::{
    Service,
    xml::{ClientPresence, Entry, EntryStatus, Presence, Topic, poc_settings},
};

#[test]
fn the_contact_lists_each_feature_tag_and_each_escaped_icsi() {
    let icsi = "urn%3Aurn-7%3A3gpp-service.ims.icsi.mcdata";
    let tags = ";+g.3gpp.mcdata;+g.3gpp.mcdata.sds;+g.3gpp.mcdata.fd";
    assert_eq!(
        Service::contact_parameters(),
        format!("{tags};+g.3gpp.icsi-ref=\"{icsi},{icsi}.sds,{icsi}.fd\"")
    );
}

#[test]
fn the_service_settings_name_the_client_and_its_user_profile() {
    let expected = concat!(
        r#"<poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings" xmlns:s="urn:3gpp:mcsSettings:1.0">"#,
        r#"<entity id="urn:uuid:1"><am-settings><answer-mode>automatic</answer-mode></am-settings>"#,
        "<s:selected-user-profile-index><s:user-profile-index>1</s:user-profile-index>",
        "</s:selected-user-profile-index></entity></poc-settings>",
    );
    assert_eq!(poc_settings(&"urn:uuid:1".into(), 1).lines().nth(1), Some(expected));
}

#[test]
fn groups_and_aliases_each_have_their_own_namespace_and_names() {
    for (topic, namespace, entry, publish_id) in [
        (
            Topic::Affiliation,
            "mcdataPresInfo",
            r#"affiliation group="sip:g@x.org" status="affiliated""#,
            "p-id",
        ),
        (
            Topic::Aliases,
            "mcdataPresInfoFA",
            r#"functionalAlias functionalAliasID="sip:g@x.org" status="activated""#,
            "p-id-fa",
        ),
    ] {
        let entries = vec![Entry { uri: "sip:g@x.org".parse().unwrap(), status: Some(EntryStatus::Active) }];
        let clients = vec![ClientPresence { client: "urn:uuid:1".into(), entries }];
        let presence = Presence {
            topic,
            user: "sip:a@x.org".parse().ok(),
            clients,
            publish_id: Some("f8".into()),
            takes_over: false,
        };
        let document = |status: &str, id: &str| {
            format!(
                "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" xmlns:a=\"urn:3gpp:ns:{namespace}:1.0\" entity=\"sip:a@x.org\">\
             <tuple id=\"urn:uuid:1\"><status>{status}</status></tuple>{id}</presence>"
            )
        };
        let (own, (name, attributes)) =
            (format!("xmlns=\"urn:3gpp:ns:{namespace}:1.0\""), entry.split_once(' ').unwrap());
        let unprefixed = document(
            &format!("<{name} {own} {attributes}/>"),
            &format!("<{publish_id} {own}>f8</{publish_id}>"),
        );
        let prefixed = document(&format!("<a:{entry}/>"), &format!("<a:{publish_id}>f8</a:{publish_id}>"));
        assert_eq!(presence.encode().lines().nth(1), Some(unprefixed.as_str()));
        assert_eq!(Presence::decode(prefixed.as_bytes()), Ok(presence));
    }
}

#[test]
fn addresses_are_compared_as_rfc_3261_does() {
    use std::collections::{BTreeSet, HashSet};
    for (one, other, are_equal) in [
        ("sip:%65ngine%34@MC.example", "SIP:engine4@mc.EXAMPLE", true),
        ("sip:e@mc.example;lr;gr=1", "sip:e@mc.example", true),
        ("sip:e@mc.example;user=phone;transport=TCP", "sip:e@mc.example;transport=tcp;x;user=phone", true),
        ("sip:e@mc.example?a=1&b=2", "sip:e@mc.example?b=2&a=1", true),
        ("sip:a%3bb%c3%a9%@mc.example", "sip:a%3Bb%C3%A9%@mc.example", true),
        ("sip:a%3Bb@mc.example", "sip:a;b@mc.example", false),
        ("sip:a;b@mc.example", "sip:a@mc.example", false),
        ("sip:E@mc.example", "sip:e@mc.example", false),
        ("sips:e@mc.example", "sip:e@mc.example", false),
        ("sip:e@mc.example:5060", "sip:e@mc.example", false),
        ("sip:e@mc.example;user=phone", "sip:e@mc.example", false),
        ("sip:e@mc.example?a=1", "sip:e@mc.example", false),
    ] {
        let both = [one, other].map(|it| it.parse::<mcdata_wire::UserId>().unwrap());
        let distinct = [BTreeSet::from(both.clone()).len(), HashSet::from(both.clone()).len()];
        assert_eq!((both[0] == both[1], distinct), (are_equal, [2 - usize::from(are_equal); 2]), "{one}");
    }
}
