//! Configuration documents as a server would write them (TS 24.484, TS 24.481), with what the lab never writes.

use mcdata_wire::xml::{
    configuration::{
        Document, GroupDocument, InitialConfiguration, Permission, ServiceConfiguration, UserProfile,
    },
    xcap_diff::{self, Change},
};

const INITIAL: &str = r#"<?xml version="1.0"?>
<i:mcptt-UE-initial-configuration xmlns:i="urn:3gpp:mcptt:mcpttUEinitConfig:1.0" domain="mc.example">
  <i:Default-user-profile User-ID="sip:desk@mc.example" user-profile-index="3"/>
  <i:on-network>
    <i:App-Server-Info>
      <i:idms-auth-endpoint> https://id.example/authorize </i:idms-auth-endpoint>
      <i:idms-token-endpoint>https://id.example/token</i:idms-token-endpoint>
    </i:App-Server-Info>
    <i:GMS-URI>sip:gms@mc.example</i:GMS-URI>
    <i:GMS-XCAP-root-URI>https://gms.example/xcap</i:GMS-XCAP-root-URI>
    <i:integrity-protection-enabled>0</i:integrity-protection-enabled>
    <i:confidentiality-protection-enabled>false</i:confidentiality-protection-enabled>
    <i:anyExt>
      <i:MCPTT-Service-Details><i:Server-URI>sip:voice@mc.example</i:Server-URI></i:MCPTT-Service-Details>
      <i:MCData-Service-Details><i:Server-URI>sip:data@mc.example</i:Server-URI></i:MCData-Service-Details>
    </i:anyExt>
  </i:on-network>
</i:mcptt-UE-initial-configuration>"#;

const USER: &str = r#"
<mcdata-user-profile xmlns="urn:3gpp:ns:mcdata:user-profile:1.0" xmlns:p="urn:ietf:params:xml:ns:common-policy"
    XUI-URI="sip:xui@mc.example" user-profile-index="3">
  <OffNetwork><MCDataGroupInfo>
    <MCData-Group-ID><uri-entry>sip:direct@mc.example</uri-entry></MCData-Group-ID>
  </MCDataGroupInfo></OffNetwork>
  <OnNetwork><MCDataGroupInfo>
    <GMS-App-Serv-Id><uri-entry>sip:gms@mc.example</uri-entry></GMS-App-Serv-Id>
    <MCData-Group-ID><uri-entry>sip:north@mc.example</uri-entry><display-name>North</display-name></MCData-Group-ID>
  </MCDataGroupInfo><MaxAffiliationsN2>4</MaxAffiliationsN2></OnNetwork>
  <Common>
    <UserAlias><alias-entry>Desk 1</alias-entry></UserAlias>
    <MCDataUserID><uri-entry>sip:desk@mc.example</uri-entry></MCDataUserID>
    <TxRxControl><MaxData1To1>5000</MaxData1To1></TxRxControl>
  </Common>
  <OnNetwork><MCDataGroupInfo>
    <MCData-Group-ID><uri-entry>sip:south@mc.example</uri-entry></MCData-Group-ID>
  </MCDataGroupInfo></OnNetwork>
  <p:ruleset><p:rule id="a"><p:actions>
    <allow-transmit-data>true</allow-transmit-data>
    <allow-activate-emergency-alert>false</allow-activate-emergency-alert>
    <allow-emergency-group-call>1</allow-emergency-group-call>
    <anyExt><allow-cancel-emergency-alert>true</allow-cancel-emergency-alert></anyExt>
  </p:actions></p:rule></p:ruleset>
</mcdata-user-profile>"#;

const SERVICE: &str = r#"
<service-configuration-info xmlns="urn:3gpp:ns:mcdataServiceConfig:1.0">
  <service-configuration-params domain="mc.example">
    <off-network><max-data-size-fd-bytes>1</max-data-size-fd-bytes></off-network>
    <on-network>
      <tx-and-rx-control><max-data-size-fd-bytes>5000000000</max-data-size-fd-bytes></tx-and-rx-control>
      <signalling-protection><confidentiality-protection>false</confidentiality-protection></signalling-protection>
      <anyExt><emergency-resource-priority>
        <resource-priority-namespace>mcpttp</resource-priority-namespace>
        <resource-priority-priority>15</resource-priority-priority>
      </emergency-resource-priority></anyExt>
    </on-network>
  </service-configuration-params>
</service-configuration-info>"#;

const GROUP: &str = r#"
<group xmlns="urn:oma:xml:poc:list-service" xmlns:p="urn:ietf:params:xml:ns:common-policy"
    xmlns:e="urn:oma:xml:xdm:extensions" xmlns:m="urn:3gpp:ns:mcpttGroupInfo:1.0">
  <list-service uri="sip:north@mc.example">
    <list>
      <entry uri="sip:voice-7@mc.example">
        <display-name>Engine 1</display-name><m:mcdata-mcdata-id uri="sip:e1@mc.example"/>
        <m:mcdata-max-data-in-single-request>900</m:mcdata-max-data-in-single-request>
      </entry>
      <entry uri="sip:desk@mc.example"/>
    </list>
    <display-name>North</display-name>
    <p:ruleset>
      <p:rule id="all"><p:conditions><is-list-member/></p:conditions><p:actions>
        <m:mcdata-allow-transmit-data-in-this-group>false</m:mcdata-allow-transmit-data-in-this-group>
      </p:actions></p:rule>
      <p:rule id="desks"><p:conditions><p:identity><p:one id="sip:desk@mc.example"/></p:identity></p:conditions>
        <p:actions><m:mcdata-allow-transmit-data-in-this-group>true</m:mcdata-allow-transmit-data-in-this-group></p:actions>
      </p:rule>
    </p:ruleset>
    <e:supported-services><e:service enabler="urn:urn-7:3gpp-service.ims.icsi.mcdata.sds"/></e:supported-services>
    <m:mcdata-protect-media>true</m:mcdata-protect-media>
    <m:mcdata-enhanced-status-operational-values><m:status><m:id>9</m:id>
      <m:shortText><m:langType>en</m:langType><m:langText>Refuelling</m:langText></m:shortText>
    </m:status></m:mcdata-enhanced-status-operational-values>
  </list-service>
</group>"#;

/// Also checks that writing it loses nothing.
fn read<D: Document + PartialEq + std::fmt::Debug>(text: &str) -> D {
    let document = D::decode(text.as_bytes()).unwrap();
    assert_eq!(D::decode(document.encode().as_bytes()).unwrap(), document);
    document
}

fn fault<D: Document>(text: &str) -> String {
    D::decode(text.as_bytes()).err().unwrap().to_string()
}

#[test]
fn the_initial_configuration_gives_the_data_server_and_not_the_voice_one() {
    let initial: InitialConfiguration = read(INITIAL);

    assert_eq!(initial.server.as_str(), "sip:data@mc.example");
    assert_eq!(initial.authorisation_endpoint.as_deref(), Some("https://id.example/authorize"));
    assert_eq!((initial.profile_index, initial.protection, initial.lab), (Some(3), [Some(false); 2], None));
}

#[test]
fn a_group_that_names_mcdata_as_a_whole_has_each_of_its_services() {
    for (service, expected) in
        [("mcdata", [true, true]), ("mcdata.fd", [false, true]), ("mcptt", [false, false])]
    {
        let group: GroupDocument = read(&GROUP.replace("icsi.mcdata.sds", &format!("icsi.{service}")));
        assert_eq!([group.allows_texts, group.allows_files], expected, "{service}");
    }
}

#[test]
fn a_user_profile_is_read_in_any_order_and_a_right_in_either_place() {
    let profile: UserProfile = read(USER);

    assert_eq!((profile.user.id.user_part(), profile.user.name.as_deref()), ("desk", Some("Desk 1")));
    assert_eq!(profile.groups.iter().map(|it| it.id.user_part()).collect::<Vec<_>>(), ["north", "south"]);
    assert_eq!((profile.one_to_one_size, profile.max_affiliations), (Some(5000), Some(4)));
    let granted = [Permission::Transmit, Permission::CancelOwnAlert, Permission::GroupEmergency];
    assert_eq!(profile.permissions, granted.into());
}

#[test]
fn one_switch_that_is_off_does_not_say_that_a_service_is_unprotected() {
    let service: ServiceConfiguration = read(SERVICE);

    assert_eq!(
        (service.file_size, service.text_size, service.protection),
        (Some(5_000_000_000), None, [Some(false), None])
    );
    assert_eq!(service.resource_priorities, [None, None, Some("mcpttp.15".to_owned())]);
}

#[test]
fn a_group_has_its_members_data_ids_and_a_rule_that_grants_outweighs_one_that_does_not() {
    let group: GroupDocument = read(GROUP);

    let members = group.members.iter().map(|it| (it.id.user_part(), it.request_size));
    assert_eq!(members.collect::<Vec<_>>(), [("e1", Some(900)), ("desk", None)]);
    let refused = group.members.iter().map(|it| group.refuses(&it.id, |rule| rule.may_transmit));
    assert_eq!(refused.collect::<Vec<_>>(), [true, false]);
    assert_eq!((group.allows_texts, group.allows_files, group.protection), (true, false, [Some(true), None]));
    assert_eq!(
        (group.name.as_deref(), &group.statuses[..]),
        (Some("North"), &[(9, "Refuelling".to_owned())][..])
    );
}

#[test]
fn a_limit_or_a_switch_that_cannot_be_read_costs_the_document_and_is_named() {
    for (sentence, name) in [
        (fault::<ServiceConfiguration>(&SERVICE.replace("5000000000", "5 GB")), "max-data-size-fd-bytes"),
        (fault::<GroupDocument>(&GROUP.replace("media>true", "media>yes")), "mcdata-protect-media"),
        (fault::<UserProfile>(&USER.replace(">4<", ">-1<")), "MaxAffiliationsN2"),
        (fault::<InitialConfiguration>(&INITIAL.replace("MCData-S", "MCVideo-S")), "MCData-Service-Details"),
        (fault::<UserProfile>("<html><body>Sign in</body></html>"), "mcdata-user-profile"),
    ] {
        assert!(sentence.contains(name), "{sentence}");
    }
}

#[test]
fn a_document_that_is_cut_short_anywhere_is_refused() {
    for length in 0..GROUP.len() {
        assert!(GroupDocument::decode(&GROUP.as_bytes()[..length]).is_err(), "{length}");
    }
}

#[test]
fn a_notification_names_changed_and_removed_documents() {
    let notification = r#"<d:xcap-diff xmlns:d="urn:ietf:params:xml:ns:xcap-diff" xcap-root="https://cms.example/">
        <d:document sel="a/global/one" previous-etag="1" new-etag="2"/><d:document sel="a/global/two" previous-etag="7"/>
        </d:xcap-diff>"#;
    let change =
        |path: &str, etag: Option<&str>| Change { path: path.to_owned(), etag: etag.map(str::to_owned) };

    let changes = xcap_diff::decode(notification.as_bytes()).unwrap();

    assert_eq!(changes, [change("a/global/one", Some("2")), change("a/global/two", None)]);
}
