//! Bodies as other servers write them read the same as our own.

use mcdata_wire::{
    Body, DecodeError, FileHash, Metadata, Position, UserId,
    binary::Payload,
    header, media_type,
    xml::{Indicators, Info, Location, RequestType},
};

const SIGNALLING: &[u8] = b"\x01\0\r\n\r\n--\r\n--a bc\r\n\xff\r";
const INFO: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<mcdatainfo xmlns="urn:3gpp:ns:mcdataInfo:1.0"><mcdata-Params><request-type>group-sds</request-type><mcdata-calling-user-id type="Normal"><mcdataURI>sip:é&amp;1@x.org</mcdataURI></mcdata-calling-user-id><mcdata-calling-group-id type="Normal"><mcdataURI>sip:g@x.org</mcdataURI></mcdata-calling-group-id></mcdata-Params></mcdatainfo>"#;

fn info() -> Info {
    let (calling_user, calling_group) = ("sip:é&1@x.org".parse().ok(), "sip:g@x.org".parse().ok());
    Info { request_type: Some(RequestType::GroupSds), calling_user, calling_group, ..Info::default() }
}

#[test]
fn mcdata_info_is_written_in_schema_order_with_its_wrappers() {
    assert_eq!(info().encode(), INFO.replace('\n', "\r\n"));
}

#[test]
fn every_lawful_spelling_of_multipart_gives_the_same_parts() {
    let info_part = format!("Content-Type: {}\r\n\r\n{INFO}", media_type::INFO).into_bytes();
    let signalling = |head: &str| [head.replace("%", media_type::SIGNALLING).as_bytes(), SIGNALLING].concat();
    let plain = signalling("Content-Type: %\r\n\r\n");
    let in_base64 = format!(
        "Content-Type: {}\r\nContent-Transfer-Encoding: BASE64\r\n\r\nAQANCg0KLS0NCi0t\r\nYSBiYw0K/w0=",
        media_type::SIGNALLING
    );
    let quoted = format!(
        "Content-Type: {}\r\nContent-Transfer-Encoding: Quoted-Printable\r\n\r\n{}",
        media_type::SIGNALLING,
        SIGNALLING.iter().map(|octet| format!("={octet:02X}")).collect::<Vec<_>>().join("=\r\n")
    );
    let join = |before: &str, parts: &[&[u8]], after: &str| {
        let parts = parts.iter().flat_map(|part| [b"--a b\r\n", *part, b"\r\n"].concat());
        before.bytes().chain(parts).chain("--a b--".bytes()).chain(after.bytes()).collect::<Vec<_>>()
    };
    let bodies = [
        join("", &[&info_part, &plain], "\r\n"),
        join("A preamble, with --a b in it.\r\n", &[&plain, &info_part], " \t\r\nAn epilogue"),
        join("\r\n", &[&info_part, &signalling("content-type:%;x=y\r\nContent-ID: <1>\r\n\r\n")], ""),
        join(
            "",
            &[&info_part, &signalling("CONTENT-TYPE :\r\n\tAPPLICATION/VND.3GPP.MCDATA-SIGNALLING\r\n\r\n")],
            "",
        ),
        join("", &[b"Content-Type: x/unknown\r\n\r\n?", &info_part, b"\r\nno headers", &plain], ""),
        join("", &[&info_part, in_base64.as_bytes()], ""),
        join(
            "",
            &[
                &info_part,
                in_base64.replace("BASE64", "base64 (a (nested) comment)").replace("/w0=", "/w!0").as_bytes(),
            ],
            "",
        ),
        join(
            "",
            &[
                &info_part,
                &signalling(
                    "Content-Type: % (binary \\) octets)\r\nContent-Transfer-Encoding: binary\r\n\r\n",
                ),
            ],
            "",
        ),
        join("", &[&info_part, quoted.as_bytes()], ""),
        join(
            "",
            &[
                &[
                    b"Content-Type: multipart/alternative;boundary=\"(in)\"\r\n\r\n--(in)\r\n",
                    &info_part[..],
                    b"\r\n--(in)--",
                ]
                .concat(),
                &plain,
            ],
            "",
        ),
        [b"--a b\n", &info_part[..], b"\n--a b \n", &signalling("Content-Type: %\n\n"), b"\n--a b--\n"]
            .concat(),
    ];
    for content_type in [
        r#"multipart/mixed;boundary="a b""#,
        r#"Multipart/Mixed ; x="y;z" ; Boundary = "a b""#,
        r#"multipart/mixed;boundary="a\ b""#,
        r#"multipart/mixed;boundary*1=" b";boundary*0=a"#,
        "multipart/mixed;boundary*=us-ascii'en'a%20b",
    ] {
        for (index, octets) in bodies.iter().enumerate() {
            let body = Body::decode(content_type, octets).unwrap();
            assert_eq!(
                (body.info, body.signalling),
                (Some(info()), vec![SIGNALLING.to_vec()]),
                "body {index}"
            );
        }
    }
}

#[test]
fn every_lawful_spelling_of_xml_gives_the_same_document() {
    let loose = r#"<!-- a comment --><m:mcdatainfo xmlns:m="urn:3gpp:ns:mcdataInfo:1.0">
          <m:mcdata-Params>
            <m:mcdata-calling-group-id> sip:g@X.ORG </m:mcdata-calling-group-id>
            <future xmlns="urn:example"><deep a='1'/></future>
            <m:mcdata-calling-user-id><m:mcdataURI>
              <![CDATA[sip:é&]]><!-- split -->&#x31;@x.org
            </m:mcdataURI></m:mcdata-calling-user-id>
            <m:request-type type="Normal"><m:mcdataString>group-sds</m:mcdataString></m:request-type>
          </m:mcdata-Params>
        </m:mcdatainfo>"#;
    let with_mark = format!("\u{feff}{INFO}");
    let utf16 = with_mark.replace("UTF-8", "UTF-16").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = INFO.replace("UTF-8", "ISO-8859-1").chars().map(|c| c as u8).collect();
    let misdeclared: Vec<_> = INFO.chars().map(|c| c as u8).collect();
    let labelled = Body::decode(&format!("{}; charset=\"ISO-8859-1\"", media_type::INFO), &misdeclared);
    assert_eq!(labelled.unwrap().info, Some(info()));
    let spaced = INFO
        .replace(r#""1.0" encoding="UTF-8"?>"#, "'1.1' encoding = 'utf-8' standalone='yes' ?><?style a?>")
        .replace("type=", "xml:lang='en'\r\n\ttype =\r")
        .replace("</mcdataURI>", "<?note?></mcdataURI\n>")
        .replace("&amp;", "&#0038;")
        + "<!-- after -->\n";
    for octets in [INFO.into(), loose.into(), spaced.into(), with_mark.into_bytes(), utf16, latin1] {
        assert_eq!(Info::decode(&octets), Ok(info()), "{}", String::from_utf8_lossy(&octets));
    }
}

#[test]
fn xml_past_a_limit_is_refused_with_that_limit() {
    let error = |xml: String| Info::decode(xml.as_bytes()).unwrap_err().to_string();
    assert!(error(format!("<!DOCTYPE x [<!ENTITY a 'b'>]>{}", &INFO[39..])).contains("DTD"));
    assert!(error(format!("<mcdatainfo>{}", "<a>".repeat(64))).contains("64 levels"));
    assert!(error(format!("<mcdatainfo>{}</mcdatainfo>", " ".repeat(8 << 20))).contains("8 MiB"));
    assert!(error(format!("<mcdatainfo>{}", "<a b=''/>".repeat(125_000))).contains("250,000"));
    assert!(error(INFO.replace("</mcdatainfo>", "")).contains("cut off"));
    assert!(error("<other/>".to_owned()).contains("root"));
}

#[test]
fn multipart_that_nests_without_end_is_refused() {
    let wrap = |inner: String, level| {
        format!(
            "--{level}\r\nContent-Type: multipart/mixed;boundary={}\r\n\r\n{inner}\r\n--{level}--",
            level - 1
        )
    };
    let nested = (1..=9).fold("--0--".to_owned(), wrap);
    assert_eq!(
        Body::decode("multipart/mixed;boundary=9", nested.as_bytes()),
        Err(DecodeError::Multipart("is over 4 levels deep"))
    );
}

#[test]
fn multipart_with_no_boundary_is_refused() {
    assert_eq!(Body::decode("multipart/mixed", b"x"), Err(DecodeError::Multipart("names no boundary")));
}

#[test]
fn metadata_is_found_whatever_its_order_and_separator() {
    let expected = Metadata {
        name: Some("a \"b\" size:9.txt".into()),
        size: Some(5),
        hash: Some(FileHash::Sha1([0xAB; 20])),
        available_until: "2026-01-15T13:00:00Z".parse().ok(),
        ..Metadata::default()
    };
    let selector =
        format!("name:\"a %22b%22 size:9.txt\" hash:SHA-1:{} hash:md5:00 size:5", ["ab"; 20].join(":"));
    let until = "file-availability:Thu, 15 Jan 2026 14:00:00 +0100";
    for text in [
        format!("file-selector:{selector}\r\n{until}"),
        format!("{until} File-Selector:{selector}"),
        format!("{selector};{until}"),
    ] {
        assert_eq!(Metadata::parse(&text), expected, "{text}");
    }
}

#[test]
fn an_address_is_found_behind_any_display_name() {
    let list = r#""Desk, \"North\" <1>; x" <sip:a@X.org;user=phone>;tag=1, sip:b@x.org;tag=2"#;
    let addresses: Vec<_> =
        header::split(list, ',').filter_map(header::address).map(|uri| uri.to_string()).collect();
    assert_eq!(addresses, ["sip:a@x.org", "sip:b@x.org"]);
}

#[test]
fn an_id_has_one_form_and_cannot_break_out_of_a_header() {
    for spelling in ["sip:E1@x.org", " E1@X.ORG ", "<SIP:E1@x.org>"] {
        assert_eq!(spelling.parse::<UserId>().unwrap().as_str(), "sip:E1@x.org");
    }
    for wrong in
        ["", "north", "x.org", "sip:@x.org", "a@b@c", "a@x.org\r\nVia: x", "a@x.org>;x", "http://a@x.org"]
    {
        assert!(wrong.parse::<UserId>().is_err(), "{wrong:?}");
    }
}

const LOCATION: &str = concat!(
    r#"<location-info xmlns="urn:3gpp:ns:mcdataLocationInfo:1.0"><Report ReportType="Emergency">"#,
    r#"<CurrentLocation><CurrentCoordinate><longitude type="Normal"><threebytes>106931</threebytes></longitude>"#,
    r#"<latitude type="Normal"><threebytes>4553932</threebytes></latitude></CurrentCoordinate></CurrentLocation>"#,
    "</Report></location-info>",
);

#[test]
fn a_location_has_its_longitude_first_and_no_coordinate_without_a_fix() {
    assert!(Location::of_alert(Position::new([48.8584, 2.2945])).encode().ends_with(LOCATION));
    assert_eq!(Location::decode(LOCATION.as_bytes()).position().unwrap().to_string(), "48.8584 N 2.2945 E");
    assert!(
        Location::of_alert(Position::new([0.0, 0.0]))
            .encode()
            .ends_with(r#"<Report ReportType="Emergency"><CurrentLocation/></Report></location-info>"#)
    );
    for broken in ["north", "-1", "16777216", "1</three>"] {
        assert_eq!(
            Location::decode(LOCATION.replace("4553932", broken).as_bytes()).position(),
            None,
            "{broken}"
        );
    }
}

#[test]
fn the_alert_indicator_is_written_wrapped_and_the_others_plain_and_all_are_read_either_way() {
    let info = Info {
        indicators: Indicators { alert: Some(false), emergency: Some(true), ..Indicators::default() },
        ..Info::default()
    };
    let written = r#"<alert-ind type="Normal"><mcdataBoolean>false</mcdataBoolean></alert-ind><anyExt><emergency-ind>true</emergency-ind></anyExt>"#;
    assert!(info.encode().contains(written));
    let swapped = "<mcdatainfo><emergency-ind><mcdataBoolean> 1 </mcdataBoolean></emergency-ind><anyExt><alert-ind>0</alert-ind></anyExt></mcdatainfo>";
    assert_eq!(Info::decode(swapped.as_bytes()), Ok(info));
}

#[test]
fn an_enhanced_status_is_sent_as_two_octets_and_read_as_digits_too() {
    assert_eq!(Payload::status(258).data, [1, 2]);
    let read =
        |data: &[u8]| Payload { content_type: Payload::ENHANCED_STATUS, data: data.into() }.as_status();
    assert_eq!(
        [&[1, 2][..], &[7], b"258", b"", &[1, 0, 0]].map(read),
        [Some(258), Some(7), Some(258), None, None]
    );
}

#[test]
fn a_coded_text_is_read_in_its_charset_or_not_at_all() {
    let read = |mib_enum: u16| {
        let data = [&mib_enum.to_be_bytes()[..], &[0xC4]].concat();
        Payload { content_type: Payload::CODED_TEXT, data }.as_text().map(String::from)
    };
    let letters = [4, 8, 10, 111, 2251, 2084].map(|it| read(it).unwrap());
    assert_eq!(letters, ["Ä", "Ф", "Δ", "Ä", "Д", "д"]);
    assert_eq!(read(2028), None, "EBCDIC");
}
