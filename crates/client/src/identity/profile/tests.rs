//! Profiles as people save them, with and without mistakes.

use super::*;

const CLEAN: &str = r#"user = "sip:desk@mc.example"
server = "sip:mcdata@mc.example"
proxy = "tcp://127.0.0.1:5060"
content_url = "http://127.0.0.1:8080/files"
token = "desk-token"

[[group]]
id = "sip:north@mc.example"
name = "Nørth"
members = ["sip:desk@mc.example", "sip:e1@mc.example"]

[[group]]
id = "sip:south@mc.example"
"#;

fn mistake(text: &str) -> String {
    Profile::parse(text.as_bytes()).unwrap_err().to_string()
}

#[test]
fn a_profile_reads_the_same_however_it_was_saved() {
    let utf16 = |text: &str, to_bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(to_bytes).collect();
    let with_mark = format!("\u{feff}{CLEAN}");
    let variants: [Vec<u8>; 9] = [
        format!("```toml\n{}```", CLEAN.replace(" = ", "\u{a0}= ")).into(),
        with_mark.clone().into(),
        utf16(&with_mark, u16::to_le_bytes),
        utf16(&with_mark, u16::to_be_bytes),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN
            .replace("user =", "USER =")
            .replace("members", "Members")
            .replacen("[[group]]", "[[Group]]", 1)
            .into(),
        CLEAN.replace("= \"", "=   \" ").replace("\"\n", "\u{a0}\"  \n").into(),
        CLEAN.replace("sip:", "").into(),
        CLEAN.replace("sip:", "SIP:").replace("mc.example", "MC.Example").into(),
    ];
    let unmarked: Vec<u8> = utf16(CLEAN, u16::to_le_bytes);
    assert!(Profile::parse(&unmarked).unwrap_err().what.contains("save the file as UTF-8"));
    let clean = Profile::parse(CLEAN.as_bytes()).unwrap();
    for (index, variant) in variants.iter().enumerate() {
        assert_eq!(Profile::parse(variant), Ok(clean.clone()), "variant {index}");
    }
}

#[test]
fn a_mistake_is_named_with_its_line() {
    assert!(mistake(&CLEAN.replace("proxy", "porxy")).starts_with("line 3: unknown key `porxy`"));
    assert!(mistake(&CLEAN.replace("members", "memebrs")).starts_with("line 10: unknown key `memebrs`"));
    assert!(
        mistake(&CLEAN.replace("sip:e1@mc.example", "e 1"))
            .starts_with("line 10: \"e 1\" is not a user's ID")
    );
    assert!(
        mistake(&CLEAN.replace("tcp:", "ftp:"))
            .starts_with("line 3: \"ftp://127.0.0.1:5060\" is not a proxy")
    );
    assert!(mistake(&format!("Token = 'x'\n{CLEAN}")).contains("`token` is given twice"));
    assert!(mistake(&CLEAN.replace("token = \"desk-token\"", "")).starts_with("missing key `token`"));
    assert!(mistake(&format!("client_key = 'k.pem'\n{CLEAN}")).contains("needs a `client_certificate`"));
    assert!(
        mistake(&format!("{CLEAN}[sign_in]\nredirect_uri = 'http://mc.example/back'"))
            .contains("on this machine")
    );
    assert_eq!(mistake(&CLEAN.replace("south", "north")), "the group sip:north@mc.example is listed twice");
}

#[test]
fn one_address_is_a_profile_that_the_network_completes() {
    let draft =
        Draft::read("\u{feff}Address = ' MC.example/xcap '\r\nSIP_Password = 1234\r\n".as_bytes()).unwrap();
    assert_eq!(draft.address.as_ref().unwrap().to_string(), "https://mc.example/xcap");
    assert_eq!(draft.sip_password.as_deref(), Some("1234"));
    assert_eq!(draft.complete().unwrap_err().what, "missing key `user`");
    assert!(Draft::read(b"address = 'ftp://mc.example'").is_err());
}

#[test]
fn a_legacy_code_page_is_refused_rather_than_guessed() {
    let (octets, ..) = encoding_rs::WINDOWS_1252.encode(CLEAN);
    assert_eq!(Profile::parse(&octets).unwrap_err().line, Some(9));
}

#[test]
fn saving_keeps_every_key() {
    let profile =
        Profile::parse(format!("position = [48, 2.25]\nca_file = 'ca.pem'\n{CLEAN}").as_bytes()).unwrap();
    assert_eq!(Profile::parse(profile.to_toml().unwrap().as_bytes()), Ok(profile));
}

#[test]
fn plain_transports_draw_a_warning_except_on_loopback() {
    let warnings = |text: &str| Profile::parse(text.as_bytes()).unwrap().warnings().len();
    assert_eq!(warnings(CLEAN), 0);
    assert_eq!(warnings(&CLEAN.replace("127.0.0.1", "[::1]")), 0);
    assert_eq!(warnings(&CLEAN.replace("127.0.0.1", "mc.example")), 2);
    assert_eq!(warnings(&CLEAN.replace("127.0.0.1", "mc.example").replace("http:", "https:")), 1);
}

#[test]
fn a_usual_slip_is_named_for_what_it_is() {
    for (line, words) in [
        (r#"ca_file = "C:\Users\admin\ca.pem""#, "line 1: a backslash is special"),
        ("name = North", "line 1: text needs quotes"),
        ("name = Engine 4 # the new one", "line 1: text needs quotes"),
        ("public_identity = sip:desk@ims.example", "line 1: text needs quotes"),
        ("extensions = True", "line 1: write `true` or `false`"),
        ("name = “North”", "line 1: these are curly quotation marks"),
        ("aliases = [‘a@mc.example’]", "line 1: these are curly quotation marks"),
        ("name = \"North”", "line 1: these are curly quotation marks"),
        ("limits.file_size = '1 MB'", "line 1: invalid type: string \"1 MB\", expected a whole number"),
        ("limits.file_size = 10MB", "line 1: a number has no unit"),
        ("sip_user = 0123", "line 1: a number has no unit, comma or zero in front"),
        ("; a remark", "line 1: a comment starts with #"),
        ("mcptt_tag = true", "line 1: `mcptt_tag` belongs under `[habits]`"),
        ("dns_server = 'ns.example'", "line 1: \"ns.example\" is not an IP address"),
    ] {
        let said = mistake(&format!("{line}\n{CLEAN}"));
        assert!(said.starts_with(words), "{line}: {said}");
    }
    let (two, one) = (CLEAN.replace("[[group]]", "[group]"), CLEAN.rsplit_once("[[group]]").unwrap().0);
    assert!(mistake(&two).contains("as in `[[group]]`"), "{}", mistake(&two));
    assert!(mistake(&one.replace("[[group]]", "[group]")).starts_with("line 7: write `[[group]]`"));
    assert!(mistake(&format!("{CLEAN}[[limits]]\nfile_size = 1")).contains("write `[limits]`"));
}

#[test]
fn a_number_or_a_truth_may_be_in_quotes_where_only_such_a_one_can_stand() {
    let read = |lines| Profile::parse(format!("{lines}\n{CLEAN}").as_bytes()).unwrap();

    assert!(
        read("name = '4'\nextensions = 'True'\nposition = ['48.5', \"2\"]\nlimits.file_size = \" 1000000\"")
            == read("name = '4'\nextensions = true\nposition = [48.5, 2]\nlimits.file_size = 1000000")
    );
}

#[test]
fn what_is_likely_a_slip_loads_with_a_warning() {
    let slips = |before: &str, after: &str| {
        let profile = Profile::parse(format!("{before}\n{CLEAN}{after}").as_bytes()).unwrap();
        profile.slips().into_iter().map(|it| it.message).collect::<String>()
    };
    let contact = |user| format!("[[contact]]\nid = '{user}@mc.example'\nname = 'x'\n");

    assert_eq!(slips("position = [48.85, 2.35, 60]\naliases = 'scout@mc.example'", &contact("e1")), "");
    assert!(slips("position = [48,85, 2,35]", "").contains("decimal points"));
    assert_eq!(
        Profile::parse(format!("position = [48,85, 2,35]\n{CLEAN}").as_bytes()).unwrap().position(),
        None
    );
    assert!(slips("", &contact("e1").repeat(2)).contains("two [[contact]] entries for sip:e1@"));
    assert!(slips("", &contact("E1")).contains("both sip:e1@mc.example and sip:E1@mc.example"));
    assert!(slips(r#"ca_file = "C:\temp\new.pem""#, "").contains("backslash"));
}

#[test]
fn a_proxy_may_be_a_domain_whose_records_choose() {
    for (typed, read) in [
        ("sip:mc.example", "sip://mc.example"),
        ("SIPS:mc.example", "tls://mc.example"),
        ("sip:mc.example;lr;transport=udp", "udp://mc.example"),
        ("sip:5070", "tcp://sip:5070"),
    ] {
        assert_eq!(typed.parse::<Proxy>().unwrap().to_string(), read);
    }
}
